/**
 * Returns the truest rates that a group has for every type.
 * @param {Group} group
 * @returns {Basis}
 */
const leadingBasis = (group) => (group.corrected?.length === data.types.length ? "corrected" : group.estimated ? "estimated" : "found");

/** @returns {void} */
function drawFoundTypes() {
  const rates = data.overall.found.slice(1);
  if (rates.length === 0) return fill("type-chart", "This run applied no edits.");
  const axis = axisFor(rates.map(({ value }) => ({ value, interval: null })));
  const rows = data.types.slice(1).map((type, i) => make("tr", make("th", ...typeName(type.code, type.label)),
    axis.bar({ value: rates[i].value, interval: null }), make("td.number.strong", figure(rates[i].value)), make("td.number.soft.wide", number(rates[i].count))));
  const headings = [make("th", "Type"), axis.heading(), make("th.number", "Found"), make("th.number.wide", "Edits")];
  fill("type-chart", table("table.chart", headings, rows), folded(rows, 10, "types"));
}

/** @returns {void} */
function drawTypes() {
  const basis = leadingBasis(data.overall);
  const all = data.overall[basis];
  if (basis === "found" || !all) return drawFoundTypes();
  // An interval that covers only the choice of essays would make the model's own estimate look surer than it is.
  const rates = all.slice(1).map(({ value, interval }) => ({ value, interval: basis === "corrected" ? interval : null }));
  const found = data.overall.found.slice(1);
  const axis = axisFor([...rates, ...found.map(({ value }) => ({ value, interval: null }))]);
  const sure = rates.some((rate) => rate.interval);
  const rows = data.types.slice(1).map((type, i) => make("tr", make("th", ...typeName(type.code, type.label)),
    axis.cell("div.track", styled(make("div.bar"), { width: axis.share(rates[i].value) }),
      styled(make("div.bar.found"), { width: axis.share(found[i].value) }), axis.whisker(rates[i], "div.whisker")),
    make("td.number.strong", figure(rates[i].value)), sure ? make("td.number.soft.wide", intervalText(rates[i])) : null,
    make("td.number.soft.wide", `${figure((100 * rates[i].value) / (all[0].value || 1))}%`), make("td.number.soft", figure(found[i].value))));
  const headings = [make("th", "Type"), axis.heading(), make("th.number", "Estimated"), ...(sure ? [make("th.number.wide", "95% interval")] : []),
    make("th.number.wide", "Share"), make("th.number", "Found")];
  fill("type-chart", table("table.chart", headings, rows), folded(rows, 10, "types"),
    make("p.note", make("span.bar.key"), "\u00a0Estimated\u2003", make("span.bar.found.key"), "\u00a0Found: the edits that emend applied. ",
      "It can be the greater, since a corrector rejects some of those edits and gives others another type."));
}

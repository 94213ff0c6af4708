const FEW_ESSAYS = 10;
const GRID_TYPES = 8;
const LAYERS = ["Written", "Respelt", "Lemmas"];

/** @type {(group: Group, essays: number, ...cells: Child[]) => HTMLElement} */
const groupRow = (group, essays, ...cells) =>
  make(group === data.overall ? "tr.total" : essays < FEW_ESSAYS ? "tr.few" : "tr", make("th", group.name), make("td.number.soft", number(essays)), ...cells);

/**
 * Makes a table of groups, whose first column is only as wide as their names need.
 * @param {string} kind
 * @param {string} name
 * @param {HTMLElement[]} headings
 * @param {HTMLElement[]} rows
 * @returns {HTMLElement}
 */
function groupTable(kind, name, headings, rows) {
  const longest = Math.max(...rows.map((row) => row.firstElementChild?.textContent?.length ?? 0));
  return styled(table(kind, [make("th", name), make("th.number", "Essays"), ...headings], rows), { "--label": `${Math.min(longest + 3, 34)}ch` });
}

/** @type {Record<Basis, [label: string, note: string]>} */
const BASES = {
  corrected: ["By your corrections", "Each group’s rate is corrected by its own essays in the sample, so its interval allows for the model’s mistakes."],
  estimated: ["Estimated", "The intervals cover the choice of learners, and not the model’s mistakes. Estimates lean towards the middle, so true differences are often larger."],
  found: ["Found by emend", "These are the applied edits alone. The intervals cover the choice of learners, and not the errors that emend missed."],
};

/**
 * @param {string} name
 * @param {Group[]} groups
 * @param {(group: Group) => Rate | undefined} rateOf
 * @param {Group} baseline
 * @param {Basis} basis
 * @returns {void}
 */
function drawGroupRates(name, groups, rateOf, baseline, basis) {
  const axis = axisFor(groups.flatMap((group) => rateOf(group) ?? []));
  const base = rateOf(baseline);
  const rows = groups.map((group) => {
    const rate = rateOf(group);
    if (!rate) {
      const why = basis === "estimated" ? "No estimate" : group.corrected ? "Not typed" : `Too few corrected (${group.checked})`;
      return groupRow(group, group.essays, make("td.soft", why), make("td"), make("td.wide"), ...ratioCells(null));
    }
    const ratio = group === data.overall || !base ? null : group === baseline ? { value: 1, interval: null } : rateRatio(rate, base);
    return groupRow(group, group.essays, axis.bar(rate), make("td.number.strong", figure(rate.value)),
      make("td.number.soft.wide", intervalText(rate)), ...ratioCells(ratio));
  });
  const few = groups.some((group) => group !== data.overall && group.essays < FEW_ESSAYS);
  const headings = [axis.heading(), make("th.number", "Rate"), make("th.number.wide", "95% interval"), make("th.number", "Ratio"), make("th.number.wide", "95% interval")];
  fill("group-chart", groupTable("table.chart", name, headings, rows), make("p.note", BASES[basis][1]),
    few ? make("p.note", `A hatched bar rests on fewer than ${FEW_ESSAYS} essays. One essay alone has no interval.`) : null);
}

/**
 * Shades each type's column by its highest rate. Small groups do not set the scale.
 * @param {string} name
 * @param {Group[]} groups
 * @param {Basis} basis
 * @returns {void}
 */
function drawGrid(name, groups, basis) {
  const types = data.types.slice(1, GRID_TYPES + 1);
  const steady = groups.filter((group) => group.essays >= FEW_ESSAYS);
  const rows = groups.map((group) => groupRow(group, group.essays, ...types.map((_, i) => {
    const rate = group[basis]?.at(i + 1);
    if (!rate) return make("td");
    const highest = Math.max(...steady.map((other) => other[basis]?.at(i + 1)?.value ?? 0));
    const cell = make("td.number", figure(rate.value));
    cell.title = `${counted(rate.count, "error")}; 95% interval: ${intervalText(rate)}`;
    return styled(cell, { "--share": String(group === data.overall || !(highest > 0) ? 0 : 0.5 * (rate.value / highest) ** 2) });
  })));
  fill("group-grid", groupTable("table.grid", name, types.map((type) => make("th.number", type.label)), rows),
    make("p.note", `Each column is darkest at its highest rate. Groups of fewer than ${FEW_ESSAYS} essays are not shaded.`));
}

/**
 * @param {string} name
 * @param {Group[]} groups
 * @param {Group | null} baseline
 * @returns {void}
 */
function drawDiversity(name, groups, baseline) {
  const measured = groups.filter((group) => group.longEssays > 0);
  if (measured.length === 0) return fill("diversity-chart", "No essay is long enough.");
  const axis = axisFor(measured.flatMap((group) => group.diversity));
  /** @type {(group: Group) => HTMLElement | null} */
  const effect = (group) => {
    const g = !baseline || group === baseline || group === data.overall ? null : hedgesG(group, baseline, LAYERS.indexOf("Respelt"));
    return baseline && make("td.number.soft.wide", g === null ? "" : number(g, 2));
  };
  const rows = measured.map((group) => groupRow(group, group.longEssays,
    axis.cell("div.track.layers", ...group.diversity.flatMap((mean, layer) => [
      axis.whisker(mean, `div.whisker.layer${layer}`), styled(make(`div.dot.layer${layer}`), { left: axis.share(mean.value) }),
    ])),
    ...group.diversity.map((mean, layer) => {
      const cell = make(layer === 1 ? "td.number.wide" : "td.number", figure(mean.value));
      cell.title = `95% interval: ${intervalText(mean)}`;
      return cell;
    }), effect(group)));
  const headings = LAYERS.map((label, layer) => make(layer === 1 ? "th.number.wide" : "th.number", label));
  if (baseline) headings.push(make("th.number.wide", "Hedges’ g"));
  fill("diversity-chart", groupTable("table.chart", name, [axis.heading(), ...headings], rows),
    make("p.note", ...LAYERS.flatMap((label, layer) => [make(`span.dot.layer${layer}`), `\u00a0${label}\u2003`]), "Lines are 95% intervals.",
      baseline && make("span.wide", ` Hedges’ g compares the respelt figure with that of ${baseline.name}, in standard deviations.`)));
}

/** @returns {void} */
function startGroups() {
  if (data.columns.length === 0) return drawDiversity("", [data.overall], null);
  const [column, type, basis, baseline] = ["column", "type", "basis", "baseline"].map((name) => byId(`group-${name}`, HTMLSelectElement));
  const bases = /** @type {Basis[]} */ (Object.keys(BASES)).filter((name) => data.overall[name]);
  column.append(...data.columns.map(({ name, groups }) => new Option(`${name} (${counted(groups.length, "group")})`)));
  type.append(...data.types.map(({ label }) => new Option(label)));
  basis.append(...bases.map((name) => new Option(BASES[name][0])));
  const draw = () => {
    const { name, groups } = data.columns[column.selectedIndex];
    const [shown, chosen, base] = [[...groups, data.overall], bases[basis.selectedIndex], groups[baseline.selectedIndex]];
    drawGroupRates(name, shown, (group) => group[chosen]?.at(type.selectedIndex), base, chosen);
    drawGrid(name, shown, chosen);
    drawDiversity(name, shown, base);
  };
  // A new column opens on the truest figures that all its sizeable groups have, and compares them with the largest.
  const open = () => {
    const { groups } = data.columns[column.selectedIndex];
    const steady = groups.filter((group) => group.essays >= FEW_ESSAYS);
    baseline.replaceChildren(...groups.map((group) => new Option(group.name)));
    baseline.selectedIndex = groups.findIndex((group) => groups.every((other) => other.essays <= group.essays));
    basis.selectedIndex = bases.findIndex((name) => (steady.length > 0 ? steady : groups).every((group) => group[name]));
    draw();
  };
  column.addEventListener("change", open);
  for (const list of [type, basis, baseline]) list.addEventListener("change", draw);
  open();
}

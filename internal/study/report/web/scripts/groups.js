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

/**
 * @param {string} name
 * @param {Group[]} groups
 * @param {number} type
 * @returns {void}
 */
function drawGroupRates(name, groups, type) {
  const axis = axisFor(groups.map((group) => group.rates[type]));
  const rows = groups.map((group) => groupRow(group, group.essays, axis.bar(group.rates[type]), ...rateCells(group.rates[type])));
  const few = groups.some((group) => group !== data.overall && group.essays < FEW_ESSAYS);
  fill("group-chart", groupTable("table.chart", name, [axis.heading(), ...rateHeadings()], rows),
    few ? make("p.note", `A hatched bar rests on fewer than ${FEW_ESSAYS} essays. One essay alone has no interval.`) : null);
}

/**
 * Shades each type's column by its highest rate. Small groups do not set the scale.
 * @param {string} name
 * @param {Group[]} groups
 * @returns {void}
 */
function drawGrid(name, groups) {
  const types = data.types.slice(1, GRID_TYPES + 1);
  const steady = groups.filter((group) => group.essays >= FEW_ESSAYS);
  const rows = groups.map((group) => groupRow(group, group.essays, ...types.map((_, i) => {
    const rate = group.rates[i + 1];
    const highest = Math.max(...steady.map((other) => other.rates[i + 1].value));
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
 * @returns {void}
 */
function drawDiversity(name, groups) {
  const measured = groups.filter((group) => group.longEssays > 0);
  if (measured.length === 0) return fill("diversity-chart", "No essay is long enough.");
  const axis = axisFor(measured.flatMap((group) => group.diversity));
  const rows = measured.map((group) => groupRow(group, group.longEssays,
    axis.cell("div.track.layers", ...group.diversity.flatMap((mean, layer) => [
      axis.whisker(mean, `div.whisker.layer${layer}`), styled(make(`div.dot.layer${layer}`), { left: axis.share(mean.value) }),
    ])),
    ...group.diversity.map((mean, layer) => {
      const cell = make(layer === 1 ? "td.number.wide" : "td.number", figure(mean.value));
      cell.title = `95% interval: ${intervalText(mean)}`;
      return cell;
    })));
  const headings = LAYERS.map((label, layer) => make(layer === 1 ? "th.number.wide" : "th.number", label));
  fill("diversity-chart", groupTable("table.chart", name, [axis.heading(), ...headings], rows),
    make("p.note", ...LAYERS.flatMap((label, layer) => [make(`span.dot.layer${layer}`), `\u00a0${label}\u2003`]), "Lines are 95% intervals."));
}

/** @returns {void} */
function startGroups() {
  if (data.columns.length === 0) return drawDiversity("", [data.overall]);
  const column = byId("group-column", HTMLSelectElement);
  const type = byId("group-type", HTMLSelectElement);
  column.append(...data.columns.map(({ name, groups }) => new Option(`${name} (${counted(groups.length, "group")})`)));
  type.append(...data.types.map(({ label }) => new Option(label)));
  const draw = () => {
    const { name, groups } = data.columns[column.selectedIndex];
    drawGroupRates(name, [...groups, data.overall], type.selectedIndex);
    drawGrid(name, [...groups, data.overall]);
    drawDiversity(name, [...groups, data.overall]);
  };
  column.addEventListener("change", draw);
  type.addEventListener("change", draw);
  draw();
}

// Charts are tables, so that a screen reader and a copy into a spreadsheet both get the numbers.

/** An axis from zero to a round number. */
class Axis {
  /** @param {number} largest */
  constructor(largest) {
    const rough = (largest || 1) / 5;
    const power = 10 ** Math.floor(Math.log10(rough));
    this.step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
    this.ticks = Math.ceil((largest || 1) / this.step);
    this.end = this.step * this.ticks;
  }

  /**
   * @param {number} value
   * @returns {string}
   */
  share(value) {
    return `${(100 * Math.min(value, this.end)) / this.end}%`;
  }

  /** @returns {HTMLElement} */
  heading() {
    const labels = Array.from({ length: this.ticks + 1 }, (_, i) =>
      styled(make(i % 2 && this.ticks > 2 ? "span.wide" : "span", String(Number((i * this.step).toPrecision(6)))), { left: this.share(i * this.step) }));
    const axis = make("div.axis", ...labels);
    axis.ariaHidden = "true";
    return make("th.plot", axis);
  }

  /**
   * @param {string} name
   * @param {...Child} marks
   * @returns {HTMLElement}
   */
  cell(name, ...marks) {
    return make("td.plot", styled(make(name, ...marks), { "--step": this.share(this.step) }));
  }

  /**
   * Draws an interval, with an arrow where it runs off the axis.
   * @param {Estimate} estimate
   * @param {string} name
   * @returns {HTMLElement | null}
   */
  whisker({ interval }, name) {
    if (!interval) return null;
    const [low, high] = interval;
    return styled(make(high > this.end ? `${name}.open` : name), { left: this.share(low), right: `calc(100% - ${this.share(high)})` });
  }

  /**
   * @param {Estimate} estimate
   * @returns {HTMLElement}
   */
  bar(estimate) {
    return this.cell("div.track", styled(make("div.bar"), { width: this.share(estimate.value) }), this.whisker(estimate, "div.whisker"));
  }
}

/**
 * Fits an axis to some estimates. One very wide interval may run off it, and not squash the rest.
 * @param {Estimate[]} estimates
 * @returns {Axis}
 */
function axisFor(estimates) {
  const largest = Math.max(0, ...estimates.map((e) => e.value));
  return new Axis(Math.max(largest, ...estimates.map((e) => Math.min(e.interval?.[1] ?? 0, 1.4 * largest))));
}

/** @type {(estimate: Estimate) => string} */
const intervalText = ({ interval }) => (interval ? interval.map(figure).join("–") : "none");

/** @returns {void} */
function drawAccuracy() {
  const fewest = 20;
  /** @type {(percent: number, part: number, whole: number) => HTMLElement[]} */
  const cells = (percent, part, whole) => whole === 0 ? [make("td.number.soft", "unknown"), make("td.wide")] : [
    make("td.number", styled(make("span.meter"), { "--share": `${percent}%` }), make("span.strong", `${number(percent)}%${whole < fewest ? "*" : ""}`)),
    make("td.soft.wide", `${number(part)} of ${number(whole)}`),
  ];
  const rows = data.types.map(({ code, label, accuracy: a }) => make(code ? "tr" : "tr.total",
    make("th", ...typeName(code, label)), ...cells(a?.precision ?? 0, a?.confirmed ?? 0, a?.applied ?? 0), ...cells(a?.recall ?? 0, a?.found ?? 0, a?.gold ?? 0)));
  const headings = [make("th", "Type"), make("th.number", "Precision"), make("th.wide"), make("th.number", "Recall"), make("th.wide")];
  const rough = rows.some((row) => row.textContent?.includes("%*"));
  fill("accuracy", table("table.chart", headings, rows), folded(rows, 11, "rows"),
    rough ? make("p.note", `* From fewer than ${fewest} edits, and so only a rough guide.`) : null);
}

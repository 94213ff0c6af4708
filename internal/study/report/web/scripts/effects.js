// Effect sizes between two groups, which are taken to have different learners.

/**
 * The ratio of two rates, with an interval recovered from theirs on the log scale.
 * @param {Estimate} a
 * @param {Estimate} b
 * @returns {Estimate | null}
 */
function rateRatio(a, b) {
  if (!(b.value > 0)) return null;
  const value = a.value / b.value;
  if (!a.interval || !b.interval || !(a.interval[0] > 0 && b.interval[0] > 0)) return { value, interval: null };
  const below = Math.hypot(Math.log(a.value / a.interval[0]), Math.log(b.interval[1] / b.value));
  const above = Math.hypot(Math.log(a.interval[1] / a.value), Math.log(b.value / b.interval[0]));
  return { value, interval: [value * Math.exp(-below), value * Math.exp(above)] };
}

/**
 * Hedges' g: the difference of two means in pooled standard deviations, less its bias in small groups.
 * @param {Group} a
 * @param {Group} b
 * @param {number} layer
 * @returns {number | null}
 */
function hedgesG(a, b, layer) {
  const degrees = a.longEssays + b.longEssays - 2;
  const [x, y] = [a.diversity[layer], b.diversity[layer]];
  const pooled = Math.sqrt(((a.longEssays - 1) * x.deviation ** 2 + (b.longEssays - 1) * y.deviation ** 2) / degrees);
  return x.interval && y.interval && pooled > 0 ? ((x.value - y.value) / pooled) * (1 - 3 / (4 * degrees - 1)) : null;
}

/** @type {(ratio: Estimate | null) => HTMLElement[]} */
const ratioCells = (ratio) => [
  make("td.number", ratio ? number(ratio.value, 2) : ""),
  make("td.number.soft.wide", ratio?.interval ? ratio.interval.map((end) => number(end, 2)).join("–") : ""),
];

/** @returns {void} */
function drawCommonestWords() {
  const words = data.words.commonest;
  if (words.length === 0) return fill("word-chart", "This run has no words.");
  const rates = words.map((word) => ({ value: word.perMillion / 1000, interval: null }));
  const axis = axisFor(rates);
  const rows = words.map((word, i) => make("tr", make("th", word.text), axis.bar(rates[i]), make("td.number.strong", figure(rates[i].value)),
    make("td.number.soft.wide", number(word.count)), make("td.number.soft", number(word.essays))));
  const headings = [make("th", "Lemma"), axis.heading(), make("th.number", "Per 1,000"), make("th.number.wide", "Uses"), make("th.number", "Essays")];
  fill("word-chart", styled(table("table.chart", headings, rows), { "--label": "16ch" }), folded(rows, 10, "lemmas"));
}

/**
 * @param {KeyWord[]} keys
 * @returns {void}
 */
function drawKeyWords(keys) {
  if (keys.length === 0) return fill("word-chart", "No lemma stands out in this group.");
  const rows = keys.map((key) => make("tr", make("th", key.text), make("td.number.strong", figure(key.perMillion / 1000)),
    make("td.number.soft", figure(key.perMillionElsewhere / 1000)), make("td.number.soft.wide", number(key.essays)),
    make("td.number.wide", number(key.logLikelihood)), make("td.number", number(key.logRatio, 2))));
  const headings = [make("th", "Lemma"), make("th.number", "Per 1,000"), make("th.number", "Elsewhere"), make("th.number.wide", "Essays"),
    make("th.number.wide", "Log-likelihood"), make("th.number", "Log ratio")];
  fill("word-chart", table("table.chart", headings, rows),
    make("p.note", "The lemmas that this group uses more than the others do, the surest first. Each point of log ratio doubles the use. Topics show here too."));
}

/** @returns {void} */
function startWords() {
  drawCommonestWords();
  if (data.words.keys.length === 0) return;
  const list = byId("word-list", HTMLSelectElement);
  const groups = data.words.keys.flatMap((column) => column.groups.map((group) => ({ label: `Key words of ${column.name} ${group.name}`, keys: group.keys })));
  list.append(new Option("The commonest lemmas"), ...groups.map(({ label }) => new Option(label)));
  list.addEventListener("change", () => (list.selectedIndex === 0 ? drawCommonestWords() : drawKeyWords(groups[list.selectedIndex - 1].keys)));
}

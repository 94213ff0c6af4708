/**
 * @param {ConcordanceLine} line
 * @param {string} type
 * @returns {HTMLElement}
 */
function concordanceLine({ before, original, replacement, after, name, place }, type) {
  const source = make(place ? "button.source" : "span.source.soft", name);
  source.title = place ? `Read ${name}` : `${name} is not in this page’s sample`;
  if (place) source.addEventListener("click", () => openEssay(...place));
  return make("div", make("span.before", before), make("span", ...change(original, replacement, type)), make("span.after", after), source);
}

/**
 * Takes each line's best example before any line's second.
 * @param {CommonEdit} edit
 * @returns {number[]}
 */
function examplesOf({ lines }) {
  const lists = lines.map(({ place }) => (place ? data.essays[place[0]].edits[place[1]].examples ?? [] : []));
  return [...new Set([0, 1, 2].flatMap((rank) => lists.flatMap((list) => list.slice(rank, rank + 1))))].slice(0, 3);
}

/**
 * @param {CommonEdit} edit
 * @returns {HTMLElement}
 */
function commonRow(edit) {
  return make("details",
    make("summary", make("span", ...change(edit.original, edit.replacement, edit.type)), make("span.wide", ...typeName(edit.type, data.labels[edit.type])),
      make("span.number.strong", number(edit.count)), make("span.number.soft", number(edit.essays))),
    make("div.context", make("div.concordance", ...edit.lines.map((line) => concordanceLine(line, edit.type))), exampleList(examplesOf(edit))));
}

/** @returns {void} */
function startCommon() {
  const listed = 100;
  /** @type {(code: string) => CommonEdit[]} */
  const ofType = (code) => data.common.filter((edit) => edit.type === code);
  // Past the list's length only each type's own commonest are known, so a mixed list stops there.
  const lists = [
    { name: "Misspellings", edits: ofType(SPELLING) },
    { name: "All other edits", edits: data.common.filter(({ type }) => type !== SPELLING && type !== UNKNOWN).slice(0, listed) },
    { name: "Unknown words, left as written", edits: ofType(UNKNOWN) },
    ...data.types.slice(1).filter(({ code }) => code !== SPELLING && code !== UNKNOWN).map(({ code, label }) => ({ name: label, edits: ofType(code) })),
  ].filter(({ edits }) => edits.length > 0);
  const choice = byId("common-list", HTMLSelectElement);
  if (lists.length === 0) {
    choice.closest("div")?.remove();
    return fill("common-edits", "This run applied no edits.");
  }
  choice.append(...lists.map(({ name }) => new Option(name)));
  const draw = () => {
    const rows = lists[choice.selectedIndex].edits.map(commonRow);
    fill("common-edits", make("div.heading", make("span", "Edit"), make("span.wide", "Type"), make("span.number", "Times"), make("span.number", "Essays")),
      ...rows, folded(rows, 10, "rows"));
  };
  choice.addEventListener("change", draw);
  draw();
}

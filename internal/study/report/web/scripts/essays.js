/** @type {Map<HTMLElement, Piece>} the words and edits of the open essay, in order */
const pieces = new Map();

/** @type {Map<Essay, string>} */
const searchTexts = new Map();

/** @type {(text: string) => string} */
const plain = (text) => text.toLowerCase().replaceAll("’", "'").replace(/\s+/g, " ");

/** @type {() => string} */
const searched = () => plain(byId("essay-search", HTMLInputElement).value).trim();

/**
 * @param {Essay} essay
 * @returns {string}
 */
function searchText(essay) {
  const text = searchTexts.get(essay) ?? [
    essay.name, essay.text, ...essay.fields.map((field) => field.join(" ")),
    ...essay.edits.filter((edit) => edit.applied).map((edit) => edit.replacement), ...new Set(essay.tokens.map((token) => token[2])),
  ].map(plain).join("\n");
  searchTexts.set(essay, text);
  return text;
}

/**
 * Cuts an essay into its edits and the words between them. A doubtful edit is shown only where there is room.
 * @param {Essay} essay
 * @param {boolean} withDoubtful
 * @returns {Piece[]}
 */
function piecesOf(essay, withDoubtful) {
  /** @type {(a: Edit, start: number, end: number) => boolean} */
  const overlaps = (a, start, end) => (a.start < end && start < a.end) || (a.start === start && a.end === end);
  const edits = essay.edits.filter((edit) => edit.applied);
  const others = essay.edits.filter((edit) => !edit.applied && (withDoubtful || edit.type === UNKNOWN));
  for (const edit of others.sort((a, b) => b.confidence - a.confidence)) {
    if (!edits.some((taken) => overlaps(taken, edit.start, edit.end))) edits.push(edit);
  }
  /** @type {Piece[]} */
  const all = edits.map((edit) => ({ start: edit.start, end: edit.end, edit, tokens: essay.tokens.filter(([start, end]) => overlaps(edit, start, end)) }));
  const covered = new Set(all.flatMap((piece) => piece.tokens));
  for (const token of essay.tokens.filter((t) => !covered.has(t))) {
    const last = all.at(-1);
    if (last && !last.edit && last.start === token[0]) last.tokens.push(token); // the words of a fused token
    else all.push({ start: token[0], end: token[1], tokens: [token] });
  }
  return all.sort((a, b) => a.start - b.start || a.end - b.end);
}

/**
 * Finds the code points of an essay that the search matches.
 * @param {string} text
 * @param {string} query
 * @returns {[number, number][]}
 */
function matchesIn(text, query) {
  if (!query) return [];
  const pattern = query.replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replaceAll(" ", "\\s+").replaceAll("'", "['’]");
  let [units, points] = [0, 0];
  return Array.from(text.matchAll(new RegExp(pattern, "gi")), (match) => {
    points += Array.from(text.slice(units, match.index)).length;
    units = match.index;
    return [points, points + Array.from(match[0]).length];
  });
}

/**
 * @param {Essay} essay
 * @returns {HTMLElement}
 */
function essayText(essay) {
  const characters = Array.from(essay.text);
  const query = searched();
  const matches = matchesIn(essay.text, query);
  const text = make("div.text");
  let done = 0;
  for (const piece of piecesOf(essay, byId("essay-doubtful", HTMLInputElement).checked)) {
    const { start, end, edit, tokens } = piece;
    const written = characters.slice(start, end).join("");
    const found = matches.some(([from, to]) => from < end && start < to) ||
      (query !== "" && [edit?.replacement.trim() ?? "", ...tokens.map((token) => token[2])].some((word) => plain(word) === query));
    const element = make(`${found ? "mark" : "span"}${edit && !edit.applied ? ".doubtful" : ""}`, ...(edit ? change(written, edit.replacement, edit.type) : [written]));
    element.tabIndex = edit || pieces.size === 0 ? 0 : -1;
    pieces.set(element, piece);
    text.append(characters.slice(done, start).join(""), element);
    done = end;
  }
  text.append(characters.slice(done).join(""));
  return text;
}

/** @type {() => Essay | undefined} */
const chosenEssay = () => data.essays[Number(byId("essay-list", HTMLSelectElement).value || NaN)];

/** @returns {void} */
function drawEssay() {
  const essay = chosenEssay();
  pieces.clear();
  closeInspector();
  if (!essay) return fill("essay", make("p.soft", "No essay on this page matches."));
  fill("essay", make("h3", essay.name), make("ul.fields", ...essay.fields.map(([name, value]) => make("li", make("span.soft", name), " ", value))),
    essayText(essay), essay.cut ? make("p.note", "The essay goes on. The tables hold all of it.") : null);
}

/** @returns {void} */
function listEssays() {
  const list = byId("essay-list", HTMLSelectElement);
  const [query, type, chosen] = [searched(), byId("essay-type", HTMLSelectElement).value, list.value];
  list.replaceChildren();
  data.essays.forEach((essay, i) => {
    const applied = essay.edits.filter((edit) => edit.applied);
    if ((!type || applied.some((edit) => edit.type === type)) && (!query || searchText(essay).includes(query))) {
      list.append(new Option(`${essay.name} · ${counted(applied.length, "edit")}`, String(i)));
    }
  });
  list.value = chosen;
  list.selectedIndex = Math.max(list.selectedIndex, 0);
  fill("essay-count", list.length === data.essays.length ? counted(list.length, "essay") : `${number(list.length)} of ${counted(data.essays.length, "essay")}`);
  drawEssay();
}

/**
 * Goes to one edit of an essay, whatever the search was.
 * @param {number} essay
 * @param {number} edit
 * @returns {void}
 */
function openEssay(essay, edit) {
  byId("essay-search", HTMLInputElement).value = byId("essay-type", HTMLSelectElement).value = "";
  listEssays();
  byId("essay-list", HTMLSelectElement).value = String(essay);
  drawEssay();
  const [element] = [...pieces].find(([, piece]) => piece.edit === data.essays[essay].edits[edit]) ?? [...pieces][0];
  element.scrollIntoView({ block: "center" });
  element.focus();
}

/** @returns {void} */
function startEssays() {
  const [article, type] = [byId("essay", HTMLElement), byId("essay-type", HTMLSelectElement)];
  type.append(new Option("any error or none", ""),
    ...data.types.filter(({ code }, i) => code && data.overall.found[i].count > 0).map(({ code, label }) => new Option(label, code)));
  type.addEventListener("change", listEssays);
  byId("essay-search", HTMLInputElement).addEventListener("input", listEssays);
  byId("essay-list", HTMLSelectElement).addEventListener("change", drawEssay);
  byId("essay-doubtful", HTMLInputElement).addEventListener("change", drawEssay);

  /** @type {(target: EventTarget | null) => void} */
  const describe = (target) => {
    const element = target instanceof Element ? target.closest(".text > *") : null;
    const [essay, piece] = [chosenEssay(), element instanceof HTMLElement && pieces.get(element)];
    if (essay && piece && element instanceof HTMLElement) inspect(element, essay, piece);
    else closeInspector();
  };
  // Not mouseover, which also fires when the keyboard scrolls the text under a resting pointer.
  article.addEventListener("mousemove", (event) => describe(event.target));
  article.addEventListener("mouseleave", () => describe(document.activeElement));
  article.addEventListener("focusin", (event) => describe(event.target));
  article.addEventListener("focusout", closeInspector);
  article.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step || event.altKey || event.metaKey) return;
    const elements = [...pieces.keys()];
    elements[elements.findIndex((element) => element === document.activeElement) + step]?.focus();
    event.preventDefault();
  });
  document.addEventListener("keydown", (event) => event.key === "Escape" && closeInspector());
  listEssays();
}

// The inspector is the box that describes the word or edit under the pointer or the focus.

/** @type {(name: string, ...value: Child[]) => HTMLElement[]} */
const fact = (name, ...value) => [make("dt", name), make("dd", ...value)];

/**
 * @param {Edit} edit
 * @returns {HTMLElement[]}
 */
function editFacts(edit) {
  const status = edit.type === UNKNOWN ? ", left as written" : edit.applied ? "" : ", not applied";
  const alternatives = (edit.alternatives ?? []).map((text) => text.trim() || "(nothing)");
  return [
    ...fact("Type", ...typeName(edit.type, data.labels[edit.type])),
    ...fact("Confidence", `${number(100 * edit.confidence)}%${status}${edit.reviewed ? ", reviewed" : ""}`),
    ...(alternatives.length > 0 ? fact("Alternatives", alternatives.join(" · ")) : []),
  ];
}

/**
 * @param {Essay} essay
 * @param {Token} token
 * @returns {HTMLElement[]}
 */
function tokenFacts(essay, [, , lemma, tags, norm, confidence]) {
  if (!lemma) return [];
  const [upos, xpos, features] = essay.tags[tags].split(" ");
  return [
    ...(norm ? fact("Meant", norm) : []),
    ...fact("Lemma", make("b", lemma), make("span.soft", ` ${confidence}% sure`)),
    ...fact("Tag", [upos, xpos].filter(Boolean).join(" · "), make("span.soft", ` ${features.replaceAll("|", ", ")}`)),
  ];
}

/**
 * @param {HTMLElement} element
 * @param {Essay} essay
 * @param {Piece} piece
 * @returns {void}
 */
function inspect(element, essay, { edit, tokens }) {
  const margin = 8;
  closeInspector();
  fill("inspector", make("p", ...Array.from(element.childNodes, (node) => node.cloneNode(true))),
    make("dl", ...(edit ? editFacts(edit) : []), ...tokens.flatMap((token) => tokenFacts(essay, token))), exampleList(edit?.examples ?? []));
  const box = styled(byId("inspector", HTMLElement), { left: "0" });
  box.hidden = false;
  element.setAttribute("aria-describedby", box.id);
  const { left, top, bottom } = element.getBoundingClientRect();
  const above = bottom + box.offsetHeight + margin > innerHeight && top > box.offsetHeight + margin;
  styled(box, {
    left: `${scrollX + Math.max(margin, Math.min(left, document.documentElement.clientWidth - box.offsetWidth - margin))}px`,
    top: `${scrollY + (above ? top - box.offsetHeight - margin : bottom + margin)}px`,
  });
}

/** @returns {void} */
function closeInspector() {
  byId("inspector", HTMLElement).hidden = true;
  document.querySelector("[aria-describedby=inspector]")?.removeAttribute("aria-describedby");
}

"use strict";

/** @type {ReportData} */
const data = JSON.parse(byId("data", HTMLScriptElement).text);

const SPELLING = "R:SPELL";
const UNKNOWN = "UNK";

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
function byId(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no ${id}`);
  return element;
}

/**
 * Makes an element. Strings always become text, never markup.
 * @param {string} name a tag with its classes, as in "td.number.soft"
 * @param {...Child} children
 * @returns {HTMLElement}
 */
function make(name, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  element.append(...children.filter((child) => child !== null));
  return element;
}

/**
 * @param {HTMLElement} element
 * @param {Record<string, string>} properties
 * @returns {HTMLElement}
 */
function styled(element, properties) {
  for (const [name, value] of Object.entries(properties)) element.style.setProperty(name, value);
  return element;
}

/**
 * @param {string} id
 * @param {...Child} children
 * @returns {void}
 */
function fill(id, ...children) {
  byId(id, HTMLElement).replaceChildren(...children.filter((child) => child !== null));
}

/**
 * @param {string} name
 * @param {HTMLElement[]} headings
 * @param {HTMLElement[]} rows
 * @returns {HTMLElement}
 */
function table(name, headings, rows) {
  for (const row of rows) row.firstElementChild?.setAttribute("scope", "row");
  return make(name, make("thead", make("tr", ...headings)), make("tbody", ...rows));
}

/**
 * Hides the rows after the first few, and returns a button that shows them.
 * @param {HTMLElement[]} rows
 * @param {number} shown
 * @param {string} noun
 * @returns {HTMLElement | null}
 */
function folded(rows, shown, noun) {
  if (rows.length <= shown + 2) return null;
  const button = make("button.more");
  /** @type {(open: boolean) => void} */
  const set = (open) => {
    for (const row of rows.slice(shown)) row.hidden = !open;
    button.textContent = open ? "Show fewer" : `Show all ${rows.length} ${noun}`;
    button.ariaExpanded = String(open);
  };
  button.addEventListener("click", () => set(button.ariaExpanded !== "true"));
  set(false);
  return button;
}

/** @type {(value: number, decimals?: number) => string} */
const number = (value, decimals = 0) => value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });

/** @type {(value: number) => string} */
const figure = (value) => number(value, value === 0 ? 0 : value < 0.995 ? 2 : 1);

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(code: string, label: string) => Child[]} */
const typeName = (code, label) => [label, " ", code && code !== label ? make("span.code", code) : null];

/**
 * Shows a change as a deletion and an insertion, with the spaces that it carries left outside them.
 * @param {string} original
 * @param {string} replacement
 * @param {string} type
 * @returns {Child[]}
 */
function change(original, replacement, type) {
  if (type === UNKNOWN) return [make("span.unknown", original)];
  const [removed, added] = [original.trim(), replacement.trim()];
  if (!removed && !added) return [original ? make("del", "␣") : make("ins", "␣")];
  const spaced = added ? replacement : original;
  return [
    spaced.slice(0, spaced.length - spaced.trimStart().length),
    removed ? make("del", removed) : null,
    added ? make("ins", added) : null,
    spaced.slice(spaced.trimEnd().length),
  ];
}

/**
 * @param {number[]} indexes
 * @returns {HTMLElement | null}
 */
function exampleList(indexes) {
  if (indexes.length === 0) return null;
  const items = indexes.map((i) => data.examples[i]).map(([before, phrase, after]) => make("li", before, make("b", phrase), after));
  return make("div.examples", make("h4", "Examples of use"), make("ul", ...items));
}

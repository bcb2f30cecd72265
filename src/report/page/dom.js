// Builds elements. Text only ever goes in as text, so no name from a table can become markup.

/** @typedef {Node | string} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Child | Child[])} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  for (const child of children.flat()) made.append(child);
  return made;
}

/**
 * @param {string} label
 * @param {() => void} action
 * @param {Record<string, string>} attributes
 * @returns {HTMLButtonElement}
 */
export function button(label, action, attributes = {}) {
  const made = element("button", { type: "button", ...attributes }, label);
  made.addEventListener("click", action);
  return made;
}

/**
 * @param {string[]} columns
 * @param {Child[][]} rows
 * @returns {HTMLTableElement}
 */
export function table(columns, rows) {
  const head = element(
    "tr",
    {},
    columns.map((name) => element("th", { scope: "col" }, name)),
  );
  const body = rows.map((row) =>
    element(
      "tr",
      {},
      row.map((cell) => element("td", {}, cell)),
    ),
  );
  return element("table", {}, element("thead", {}, head), element("tbody", {}, body));
}

/**
 * A list that stays short, however many items there are.
 * @template T
 * @param {T[]} items
 * @param {number} most
 * @param {(item: T) => Child | Child[]} show
 * @returns {HTMLElement}
 */
export function shortList(items, most, show) {
  /** @type {(part: T[]) => HTMLElement[]} */
  const entries = (part) => part.map((item) => element("li", {}, show(item)));
  const list = element("ul", {}, entries(items.slice(0, most)));
  if (items.length <= most) return list;
  const more = element("li", {});
  more.append(
    button(`Show ${items.length - most} more`, () => more.replaceWith(...entries(items.slice(most, most + 20_000)))),
  );
  list.append(more);
  return list;
}

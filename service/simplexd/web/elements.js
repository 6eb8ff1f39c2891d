// Building the page. Callers' text only ever enters it as text nodes.

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== undefined && value !== false) node.setAttribute(name, value);
  }
  node.append(...children.flat().filter((child) => child || child === 0));
  return node;
}

/** @returns {any} An element of index.html, whose own type only the caller knows. */
export const byId = (id) => document.getElementById(id);

export const notify = (text) => (byId("notice").textContent = text);

export const element = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

export const shape = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const card = (id, title, ...children) =>
  element("section", { id, class: "card" }, element("h2", {}, title), ...children);

export const button = (words, click, attributes) => element("button", { type: "button", click, ...attributes }, words);

export const hint = (text) => element("p", { class: "hint" }, text);

export const scroller = (label, content) =>
  element("div", { class: "scroll", tabindex: 0, role: "region", "aria-label": label }, content);

// Runs an action for a card, and says in `status` that it is at work, or why it failed.
export async function reporting(status, working, action) {
  status.className = "hint";
  status.textContent = working;
  try {
    await action();
    status.textContent = "";
  } catch (error) {
    status.className = "refusal";
    status.textContent = error.name === "AbortError" ? "" : error.problem?.errors?.[0]?.message ?? error.message;
  }
}

const MOST_ROWS = 200;

// `cellsOf(index)` gives a row after its name. A long table shows a part, and can be searched.
export function table(label, heads, names, cellsOf, style) {
  const body = element("tbody");
  const note = hint("");
  const show = (wanted) => {
    const matches = [...names.keys()].filter((index) => names[index].toLowerCase().includes(wanted));
    const rows = matches.slice(0, MOST_ROWS).map((index) =>
      element("tr", {}, element("th", { scope: "row" }, names[index]),
        cellsOf(index).map((cell) => element("td", {}, cell))));
    body.replaceChildren(...rows);
    note.textContent = `Showing ${rows.length} of ${matches.length.toLocaleString("en")}.`;
  };
  show("");
  const search = element("input", {
    type: "search", placeholder: "Find by name", "aria-label": `Find in ${label}`,
    input: () => show(search.value.toLowerCase()),
  });
  const head = element("thead", {}, element("tr", {}, heads.map((text) => element("th", { scope: "col" }, text))));
  const isLong = names.length > MOST_ROWS;
  return [isLong && search, scroller(label, element("table", { class: style }, head, body)), isLong && note];
}

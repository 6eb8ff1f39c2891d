// The model's text or file: where it comes from, its line numbers, and keeping it.

import { byId, element, notify } from "./elements.js";
import { count } from "./numbers.js";
import { drafts, newId, remember, savedFile, saveDraft, saveFile, tab } from "./storage.js";

export const LARGEST_EDITED = 300_000; // bytes; a larger file is sent as it is, and not shown
const TEMPLATE = "Maximize Z = 3x + 2y\nsubject to\n  x + y <= 4\n  x + 3y <= 6\n  x, y >= 0";
const OWN = "";
const EARLIER = "draft:";
const NOT_KEPT = "This browser has no room to keep the model, so keep a copy of your own.";

const [area, menu, gutter] = ["model", "example", "gutter"].map(byId);
let file = null; // a model that is not in the editor
let draft = null; // the stored one that the text is
/** @type {(example?: HTMLOptionElement) => void} */
let listener = () => {};

export const content = () => file ?? area.value;

// The listener is told of each change, with the menu's option if an example was chosen.
export const onChange = (callback) => (listener = callback);

function numberLines(faulty = 0) {
  const numbers = area.value.split("\n").map((_, index) => `${index + 1}\n`);
  gutter.replaceChildren(numbers.slice(0, Math.max(faulty - 1, 0)).join(""),
    faulty ? element("mark", {}, numbers[faulty - 1]) : "", numbers.slice(faulty).join(""));
  gutter.scrollTop = area.scrollTop;
}

export function markLine(number) {
  numberLines(number);
  area.scrollTop = (number - 4) * parseFloat(getComputedStyle(area).lineHeight);
  return area.value.split("\n")[number - 1] ?? "";
}

export function selectLine(number) {
  const start = area.value.split("\n", number - 1).reduce((length, line) => length + line.length + 1, 0);
  area.focus();
  area.setSelectionRange(start, start + markLine(number).length);
}

function listEarlier() {
  const titleOf = (text) => text.trim().replace(/\s+/g, " ").slice(0, 40);
  const options = drafts().slice(1).map(({ id, text }) => element("option", { value: EARLIER + id }, titleOf(text)));
  byId("earlier").replaceChildren(...options);
  byId("earlier").hidden = options.length === 0;
}

function show(text, choice, kept = null) {
  file = kept;
  if (area.value !== text) area.value = text;
  area.placeholder = kept ? `${kept.name}\n${count(kept.size, "byte")}\nIt will be sent as it is.` : TEMPLATE;
  listEarlier();
  menu.value = choice;
  numberLines();
}

async function keepFile(large) {
  const id = newId();
  remember({ source: { file: id } });
  if (!(await saveFile(id, large))) notify(NOT_KEPT);
}

function keepText(text) {
  if (text.length > LARGEST_EDITED) return keepFile(new File([text], "model.txt"));
  draft = saveDraft(draft, text);
  remember({ source: { draft: draft?.id } });
  if (!draft) notify(NOT_KEPT);
}

// Puts a text in the editor as a new draft, so that the one before it is still among the earlier.
export function setText(text) {
  draft = null;
  keepText(text);
  show(text, OWN);
  listener();
}

// Only small UTF-8 text is put in the editor. Anything else is the service's to unpack and decode.
export async function open(chosen) {
  if (!chosen) return;
  const text = chosen.size <= LARGEST_EDITED ? await chosen.text() : "\0";
  if (!/[\0\ufffd]/.test(text)) return setText(text);
  const keeping = keepFile(chosen);
  show("", OWN, chosen);
  listener();
  await keeping;
}

async function showExample(name) {
  menu.value = name;
  const reply = await fetch(`static/examples/${name}`).catch(() => null);
  if (!reply?.ok) return notify("The example could not be fetched.");
  const text = await reply.text();
  if (menu.value !== name) return; // something else was chosen or typed meanwhile
  draft = null;
  remember({ source: { example: name } });
  show(text, name);
  return true;
}

function showDraft(id) {
  const all = drafts();
  draft = all.find((each) => each.id === id) ?? all[0] ?? null;
  remember({ source: { draft: draft?.id } });
  show(draft?.text ?? "", draft === (all[0] ?? null) ? OWN : EARLIER + draft.id);
}

// Shows what this tab last had, or else the latest draft, or else the first example.
export async function restore() {
  const { source } = tab;
  const large = source?.file && (await savedFile(source.file));
  if (large) show("", OWN, large);
  else if (source?.example || !drafts().length) await showExample(source?.example ?? "workshop.lp");
  else showDraft(source?.draft);
  return Boolean(large || source?.example || (source?.draft && source.draft === draft?.id));
}

menu.addEventListener("change", async () => {
  const [chosen] = menu.selectedOptions;
  if (chosen.value === OWN || chosen.value.startsWith(EARLIER)) {
    showDraft(chosen.value.slice(EARLIER.length));
    listener();
  } else if (await showExample(chosen.value)) listener(chosen);
});
area.addEventListener("beforeinput", () => {
  if (area.selectionEnd - area.selectionStart === area.value.length) draft = null; // a fresh start
});
area.addEventListener("input", () => {
  keepText(area.value);
  show(area.value, OWN);
  listener();
});
area.addEventListener("scroll", () => (gutter.scrollTop = area.scrollTop));
byId("open").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", async (event) => {
  await open(event.target.files[0]);
  event.target.value = "";
});
for (const name of ["dragover", "dragleave", "drop"]) {
  addEventListener(name, (/** @type {DragEvent} */ event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    byId("form").classList.toggle("dropping", name === "dragover");
    if (name === "drop") open(event.dataTransfer.files[0]);
  });
}

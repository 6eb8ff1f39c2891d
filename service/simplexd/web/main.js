// The form: what each control does, and what the page starts with.

import { choices, setChoices, settleControls } from "./controls.js";
import { content, onChange, restore, setText } from "./editor.js";
import { byId, notify } from "./elements.js";
import { hasLink, linkTo, takeLink } from "./link.js";
import { cancel, chosenPivots, compare, noteEdit, resume, showCurl, solve } from "./solving.js";
import { remember, tab } from "./storage.js";

const form = byId("form");

function noteChoices() {
  remember({ choices: choices(), key: byId("key").value });
  byId("link").hidden = true;
  showCurl();
}

// Where there is no clipboard, as over plain HTTP, the text stays selected.
const copy = (text) => navigator.clipboard?.writeText(text).then(() => true, () => false);

async function share() {
  const link = typeof content() === "string" && (await linkTo({ text: content(), choices: choices(), pivots: chosenPivots() }));
  byId("link").hidden = !link;
  if (!link) return notify("This model is too large for a link. Send the file instead.");
  byId("link").value = link;
  byId("link").select();
  notify(`${(await copy(link)) ? "Copied." : "Copy the link below."} It holds the model and its options; the service stores nothing.`);
}

async function followLink() {
  const shared = await takeLink();
  if (!shared) {
    notify("The link is damaged or cut short, so its model could not be read.");
    return false;
  }
  setChoices(shared.choices);
  setText(shared.text);
  solve(Array.isArray(shared.pivots) ? shared.pivots : undefined);
  return true;
}

// An example brings the choices that it is about. They end with it, and the user's own do not.
onChange((example) => {
  if (example) {
    const own = Object.entries(choices()).filter(([id, value]) => tab.lent?.[id] !== value);
    setChoices({ ...Object.fromEntries(own), ...example.dataset });
    remember({ lent: { ...example.dataset } });
  }
  if (example || !byId("link").hidden) notify("");
  noteChoices();
  noteEdit();
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  solve();
});
form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});
form.querySelector(".controls").addEventListener("change", () => {
  settleControls();
  noteChoices();
});
byId("key").addEventListener("input", noteChoices);
byId("compare").addEventListener("click", compare);
byId("cancel").addEventListener("click", cancel);
byId("share").addEventListener("click", share);
byId("copy").addEventListener("click", () => {
  getSelection().selectAllChildren(byId("curl"));
  copy(byId("curl").textContent);
});
addEventListener("hashchange", () => hasLink() && followLink());

byId("key").value = tab.key ?? "";
setChoices(tab.choices);
if (!hasLink() || !(await followLink())) {
  const isAsItWas = await restore();
  showCurl();
  if (tab.job) resume(isAsItWas);
}

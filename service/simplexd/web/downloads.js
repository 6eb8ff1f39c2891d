// Taking the results away. No name from the model becomes a file's name.

import { button, card, element, reporting } from "./elements.js";

function save(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function downloadsCard(result, actions) {
  const status = element("p", { role: "status" });
  const offer = (words, name, content) => button(words, () => reporting(status, "Preparing the file.", async () => save(name, await content())));
  return card("downloads", "Download", element("div", { class: "row" },
    actions && offer("Table (CSV)", "result.csv", actions.table),
    offer("Result (JSON)", "result.json", () => JSON.stringify(result, null, 1)),
    actions && ["lp", "mps"].map((to) => offer(`Model (${to.toUpperCase()})`, `model.${to}`, () => actions.convert(to)))), status);
}

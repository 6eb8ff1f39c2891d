// The verdict's card and the details below it.

import { ServiceError } from "./api.js";
import { content, markLine, selectLine } from "./editor.js";
import { button, byId, element } from "./elements.js";
import { lineOf } from "./request.js";

const LONGEST_QUOTED = 200;

export function say(tone, ...parts) {
  byId("verdict").className = `card verdict ${tone}`;
  byId("verdict").replaceChildren(...parts.filter(Boolean));
}

export const sayPlainly = (title, words) => say("idle", element("h2", {}, title), element("p", {}, words));

export const showDetails = (...cards) => byId("details").replaceChildren(...cards.filter(Boolean));

export const sayWorking = (words) =>
  say("working", element("h2", {}, "Solving…"), element("p", {}, words), element("progress", { "aria-label": "Solving" }));

export function sayError(error) {
  showDetails();
  if (error.name === "AbortError") return sayPlainly("Cancelled", "The solve was stopped.");
  const problem = error instanceof ServiceError ? error.problem : { title: "The request failed", detail: error.message };
  const faults = problem.errors ?? [];
  const line = faults.length > 0 && typeof content() === "string" && lineOf(faults[0].location, content());
  const quoted = line && markLine(line).trim().slice(0, LONGEST_QUOTED);
  say("error", element("h2", {}, problem.title),
    element("p", {}, problem.status === 401 ? "This service needs a valid API key. Enter one in the form." : problem.detail),
    quoted && element("pre", {}, quoted),
    ...faults.slice(1).map((fault) => element("p", {}, `${fault.location}: ${fault.message}`)),
    problem.status < 500 && problem.status !== 401 && faults.length > 0 && element("div", { class: "row" },
      line > 0 && button(`Go to line ${line}`, () => selectLine(line)),
      button("How to write a model", () => {
        byId("help").open = true;
        byId("help").firstElementChild.focus();
      })));
  if (problem.status === 401) byId("key").focus();
}

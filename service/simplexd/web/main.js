// The form, and what each button does.

import { queryOf, Service, ServiceError } from "./api.js";
import { objectiveChart } from "./chart.js";
import { element } from "./elements.js";
import { modelFrom } from "./model.js";
import { count, decimal } from "./numbers.js";
import { comparisonOf, detailsOf, verdictOf } from "./report.js";

const LARGEST_EDITED = 300_000; // bytes; a larger file is sent as it is, and not shown
const LARGEST_TABLEAU = { rows: 50, columns: 100 };
const MOST_TRACED_ROWS = 1000; // a trace turns presolve and scaling off
const COMPARE_SECONDS = 5;

const byId = (id) => document.getElementById(id);
const [form, editor, rule, example] = ["form", "model", "rule", "example"].map(byId);
let file = null; // a model that is not in the editor
let running = null;
let lastOptions = null;

const body = () => file ?? editor.value;

// A JSON request may bring options, which then count instead of the page's.
function ownOptions() {
  try {
    return JSON.parse(editor.value).options ?? {};
  } catch {
    return {};
  }
}

function withoutOwn(options) {
  const own = ownOptions();
  return Object.fromEntries(Object.entries(options).filter(([name]) => !(name in own)));
}

function optionsFor(model, pivotRule) {
  const hasTableau = model && model.rows.length <= LARGEST_TABLEAU.rows && model.variables.length <= LARGEST_TABLEAU.columns;
  const options = { ranging: true, conflict: true, alternative: true, ...(hasTableau && { exact: true }) };
  if (pivotRule === "auto") return withoutOwn(options);
  const trace = hasTableau ? { tableau: true } : model?.rows.length <= MOST_TRACED_ROWS && { trace: true };
  return withoutOwn({ pivot_rule: pivotRule, ...trace, ...options });
}

const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

function showCurl() {
  const options = lastOptions ?? withoutOwn(rule.value === "auto" ? {} : { pivot_rule: rule.value });
  const address = new URL(`v1/solve${queryOf(options)}`, location.href).href;
  const key = byId("key").value ? ' \\\n  -H "Authorization: Bearer $SIMPLEXD_API_KEY"' : "";
  let end = "MODEL";
  while (editor.value.includes(end)) end += "_";
  const data = file ? quoted(`@${file.name}`) : `@- <<'${end}'\n${editor.value.trimEnd()}\n${end}`;
  byId("curl").textContent = `curl ${quoted(address)}${key} \\\n  --data-binary ${data}`;
}

function changed() {
  lastOptions = null;
  showCurl();
}

function setModel(text, kept = null) {
  file = kept;
  editor.value = text;
  editor.placeholder = kept ? `${kept.name} (${count(kept.size, "byte")}) will be sent as it is.` : "";
  changed();
}

function say(tone, ...content) {
  byId("verdict").className = `card verdict ${tone}`;
  byId("verdict").replaceChildren(...content.filter(Boolean));
}

const showDetails = (...cards) => byId("details").replaceChildren(...cards.filter(Boolean));

const sayWorking = (words) =>
  say("working", element("h2", {}, "Solving…"), element("p", {}, words), element("progress", { "aria-label": "Solving" }));

function selectLine(number) {
  const lines = editor.value.split("\n");
  const start = lines.slice(0, number - 1).reduce((length, line) => length + line.length + 1, 0);
  editor.focus();
  editor.setSelectionRange(start, start + (lines[number - 1] ?? "").length);
}

function sayError(error) {
  showDetails();
  if (error.name === "AbortError") return say("idle", element("h2", {}, "Cancelled"), element("p", {}, "The solve was stopped."));
  const problem = error instanceof ServiceError ? error.problem : { title: "The request failed", detail: error.message };
  const faults = problem.errors ?? [];
  const line = !file && /^line (\d+)$/.exec(faults[0]?.location)?.[1];
  say("error", element("h2", {}, problem.title),
    element("p", {}, problem.status === 401 ? "This service needs a valid API key. Enter one in the form." : problem.detail),
    ...faults.slice(1).map((fault) => element("p", {}, `${fault.location}: ${fault.message}`)),
    line && element("p", {}, element("button", { type: "button", click: () => selectLine(Number(line)) }, `Go to line ${line}`)));
  if (problem.status === 401) byId("key").focus();
}

// One task at a time: a new one cancels the last.
async function run(task) {
  running?.abort();
  const own = (running = new AbortController());
  const showCancel = setTimeout(() => (byId("cancel").hidden = false), 300);
  sayWorking("Reading the model.");
  showDetails();
  try {
    const service = new Service(byId("key").value.trim(), own.signal);
    const sent = body();
    const isSmall = (sent.size ?? sent.length) <= LARGEST_EDITED;
    await task(service, sent, isSmall ? modelFrom((await service.post("convert", {}, sent)).problem) : null);
  } catch (error) {
    if (running === own) sayError(error);
  } finally {
    clearTimeout(showCancel);
    if (running === own) {
      if (document.activeElement === byId("cancel")) byId("solve").focus();
      byId("cancel").hidden = true;
      byId("verdict").scrollIntoView({ block: "nearest" });
    }
  }
}

async function solve(service, sent, model) {
  const options = (lastOptions = optionsFor(model, rule.value));
  showCurl();
  sayWorking("Pivoting.");
  const samples = [];
  const result = await service.solve(sent, options, "time_limit" in ownOptions(), (progress) => {
    if (!progress?.phase) return sayWorking(progress ? "Preparing or explaining." : "Waiting for a worker.");
    samples.push(progress);
    const goal = progress.phase === 1 ? "infeasibility" : "objective";
    sayWorking(`Phase ${progress.phase}, ${count(progress.iteration, "pivot")}, ${goal} ${decimal(progress.objective)}.`);
    showDetails(objectiveChart(samples));
  });
  say(result.proof === "doubtful" ? "doubtful" : result.status, ...verdictOf(result, model));
  showDetails(...detailsOf(result, model, samples));
}

async function compare(service, sent, model) {
  const runs = [];
  for (const { value, text } of [...rule.options].filter((option) => option.value !== "auto")) {
    sayWorking(`Trying ${text}.`);
    const trace = model?.rows.length <= MOST_TRACED_ROWS && { trace: true };
    runs.push([text, await service.post("solve", { ...withoutOwn({ ...trace, time_limit: COMPARE_SECONDS }), pivot_rule: value }, sent)]);
    showDetails(comparisonOf(runs));
  }
  const finished = runs.filter(([, result]) => !result.status.endsWith("_limit"));
  const fewest = Math.min(...finished.map(([, result]) => result.stats.iterations));
  const best = finished.filter(([, result]) => result.stats.iterations === fewest).map(([name]) => name);
  say("idle", element("h2", {}, finished.length ? `The shortest path takes ${count(fewest, "pivot")}.` : "No rule finished in time."),
    element("p", {}, `${best.length ? `Taken by: ${best.join(", ")}. ` : ""}Each rule had up to ${COMPARE_SECONDS} seconds.`));
}

// Only small UTF-8 text is put in the editor. Anything else is the service's to unpack and decode.
async function open(chosen) {
  if (!chosen) return;
  example.value = "";
  const text = chosen.size <= LARGEST_EDITED ? await chosen.text() : "\0";
  if (/[\0\ufffd]/.test(text)) setModel("", chosen);
  else setModel(text);
}

async function loadExample() {
  const name = example.value;
  const text = await (await fetch(`static/examples/${name}`)).text();
  if (example.value === name) setModel(text);
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  run(solve);
});
form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});
editor.addEventListener("input", () => {
  example.value = "";
  file = null;
  editor.placeholder = "";
});
form.addEventListener("input", changed);
example.addEventListener("change", loadExample);
byId("compare").addEventListener("click", () => run(compare));
byId("cancel").addEventListener("click", () => running?.abort());
byId("open").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", async (event) => {
  await open(event.target.files[0]);
  event.target.value = "";
});
byId("copy").addEventListener("click", () => {
  getSelection().selectAllChildren(byId("curl"));
  navigator.clipboard?.writeText(byId("curl").textContent).catch(() => {}); // else it stays selected
});
for (const name of ["dragover", "dragleave", "drop"]) {
  addEventListener(name, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    form.classList.toggle("dropping", name === "dragover");
    if (name === "drop") open(event.dataTransfer.files[0]);
  });
}
if (!editor.value) loadExample();

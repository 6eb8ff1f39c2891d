// Solving the model, and what can be asked about it afterwards. One task runs at a time.

import { queryOf, Service } from "./api.js";
import { objectiveChart } from "./chart.js";
import { chosenOptions, optionsFor, rulesFor } from "./controls.js";
import { content, LARGEST_EDITED, open, setText } from "./editor.js";
import { byId, element, notify } from "./elements.js";
import { mended } from "./mending.js";
import { count, decimal } from "./numbers.js";
import { say, sayError, sayPlainly, sayWorking, showDetails } from "./output.js";
import { comparisonOf, detailsOf, verdictOf } from "./report.js";
import { bareBody, curlFor, ownOptions, read, withoutOwn } from "./request.js";
import { remember, tab } from "./storage.js";

const COMPARE_SECONDS = 5;

let controller = new AbortController(); // of the task, and then of what its result's cards ask
let isRunning = false;
let shown = null; // what was asked, while its result is on the page

const serviceNow = () => new Service(byId("key").value.trim(), controller.signal);

// They count only as long as the controls are as they were for that solve.
export const chosenPivots = () => (shown?.choices === JSON.stringify(chosenOptions()) ? shown.options.pivots : undefined);

export function showCurl(asked = null) {
  const { body, options } = asked ?? { body: content(), options: withoutOwn(content(), chosenOptions()) };
  byId("curl").textContent = curlFor(body, options, byId("key").value);
}

// A job is kept through reloads, and after its end for its table, until something replaces it.
function forgetJob() {
  if (tab.job) serviceNow().forget(tab.job.id);
  remember({ job: null });
}

export function cancel() {
  controller.abort();
  forgetJob();
}

// A result is taken off the page when the model changes. A solve goes on, and its result says so.
export function noteEdit() {
  showCurl();
  if (isRunning) return tab.job && remember({ job: { ...tab.job, isStale: true } });
  cancel();
  if (!byId("verdict").matches(".idle") || byId("details").firstChild) sayPlainly("Not solved yet", "The model has changed. Press Solve or Ctrl+Enter.");
  shown = null;
  showDetails();
}

async function run(task) {
  controller.abort();
  const own = (controller = new AbortController());
  const showCancel = setTimeout(() => {
    byId("cancel").hidden = false;
    byId("verdict").scrollIntoView({ block: "nearest" }); // on a phone it is below the form
  }, 300);
  [isRunning, shown] = [true, null];
  sayWorking("Reading the model.");
  showDetails();
  try {
    await task(serviceNow());
  } catch (error) {
    if (controller === own) sayError(error);
  } finally {
    clearTimeout(showCancel);
    if (controller === own) {
      isRunning = false;
      if (document.activeElement === byId("cancel")) byId("solve").focus();
      byId("cancel").hidden = true;
      byId("verdict").scrollIntoView({ block: "nearest" });
    }
  }
}

function actionsFor(asked, job) {
  const { body, options } = asked;
  const download = async (...request) => (await serviceNow().send(...request)).blob();
  const asTable = { accept: "text/csv" };
  return {
    table: () => (job ? download("GET", `v1/jobs/${job}`, undefined, asTable) : download("POST", `v1/solve${queryOf(options)}`, body, asTable)),
    convert: (to) => download("POST", `v1/convert?to=${to}`, body),
    sweep: (sweep) => serviceNow().post("solve", { ...withoutOwn(body, { fields: "sweep" }), sweep }, body),
    async choose(pivots) {
      const next = { ...asked, body: bareBody(asked), options: { ...options, ...ownOptions(body), pivots } };
      const result = await serviceNow().post("solve", next.options, next.body);
      const { top } = byId("pivots").getBoundingClientRect();
      showResult(result, next, { at: pivots.length });
      scrollBy(0, byId("pivots").getBoundingClientRect().top - top);
      byId("pivots").querySelector(".tableau button")?.focus({ preventScroll: true });
    },
    async applyRepair(repair) {
      const service = serviceNow();
      const { text, isInPlace } = await mended(service, asked, repair);
      service.signal.throwIfAborted();
      if (text.length > LARGEST_EDITED) await open(new File([text], "repaired.json"));
      else setText(text);
      notify(isInPlace ? "The repair is now in the model." : "The repair could not be made in your own text, so the model is now in JSON.");
      byId("solve").focus({ preventScroll: true });
      await solve();
    },
  };
}

function showResult(result, asked, { job = undefined, ...view }) {
  const isStale = asked.content !== content();
  shown = isStale ? null : asked;
  if (shown) showCurl(shown);
  say(isStale ? "idle" : result.proof === "doubtful" ? "doubtful" : result.status, ...verdictOf(result, asked.model),
    isStale && element("p", { class: "refusal" }, "This is about the model as it was when the solve began."));
  showDetails(...detailsOf(result, { ...asked, actions: isStale ? undefined : actionsFor(asked, job) }, view));
}

async function follow(service, asked, job) {
  const samples = [];
  const result = await service.follow(job, (progress) => {
    if (!progress?.phase) return sayWorking(progress ? "Preparing or explaining." : "Waiting for a worker.");
    samples.push(progress);
    const goal = progress.phase === 1 ? "infeasibility" : "objective";
    sayWorking(`Phase ${progress.phase}, ${count(progress.iteration, "iteration")}, ${goal} ${decimal(progress.objective)}.`);
    showDetails(objectiveChart(samples));
  });
  showResult(result, asked, { job, progress: samples });
}

export function solve(pivots) {
  forgetJob();
  return run(async (service) => {
    if (typeof content() === "string" && !content().trim()) return sayPlainly("There is no model yet", "Type one, pick an example or open a file.");
    const asked = await read(service, content());
    const { body } = asked;
    asked.choices = JSON.stringify(chosenOptions());
    const options = (asked.options = { ...withoutOwn(body, optionsFor(asked.model)), ...(pivots?.length > 0 && { pivots }) });
    showCurl(asked);
    sayWorking("Pivoting.");
    const quick = asked.model && !("time_limit" in ownOptions(body)) && (await service.solveQuickly(body, options));
    if (quick) return showResult(quick, asked, { at: options.pivots?.length });
    const id = await service.submit(body, options);
    remember({ job: { id, options, isStale: asked.content !== content() } });
    await follow(service, asked, id);
  });
}

// Goes on with the job that this tab had before a reload.
export function resume(hasItsModel) {
  const { id, options, isStale } = tab.job;
  return run(async (service) => {
    const asked = hasItsModel && !isStale ? await read(service, content()) : { model: null };
    await follow(service, { ...asked, options }, id).catch((error) => {
      if (error.problem?.status === 404) remember({ job: null });
      throw error;
    });
  });
}

export function compare() {
  forgetJob();
  return run(async (service) => {
    const asked = await read(service, content());
    const runs = [];
    for (const [name, options] of rulesFor(asked.model)) {
      sayWorking(`Trying ${name}.`);
      runs.push([name, await service.post("solve", { ...options, time_limit: COMPARE_SECONDS }, bareBody(asked))]);
      showDetails(comparisonOf(runs));
    }
    const finished = runs.filter(([, result]) => !result.status.endsWith("_limit") && result.proof !== "doubtful");
    const fewest = Math.min(...finished.map(([, result]) => result.stats.iterations));
    const best = finished.filter(([, result]) => result.stats.iterations === fewest).map(([name]) => name);
    sayPlainly(finished.length ? `The shortest path takes ${count(fewest, "pivot")}.` : "No rule finished in time.",
      `${best.length ? `Taken by: ${best.join(", ")}. ` : ""}Each rule had up to ${COMPARE_SECONDS} seconds.`);
  });
}

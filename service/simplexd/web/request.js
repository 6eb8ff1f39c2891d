// A model as it is sent: its body, the options that it brings, and the same as a curl command.

import { queryOf } from "./api.js";
import { LARGEST_EDITED } from "./editor.js";
import { modelFrom } from "./model.js";

// Returns { content, body, problem, model, positions }, as the service reads the content.
// A large one has no problem or model unless `isNeeded`, and never has positions.
export async function read(service, content, isNeeded = false) {
  const isLarge = (content.size ?? content.length) > LARGEST_EDITED;
  if (isLarge && !isNeeded) return { content, body: content, problem: null, model: null };
  const { problem, origin } = await service.post("convert", isLarge || typeof content !== "string" ? {} : { positions: true }, content);
  return { content, body: content, problem, model: modelFrom(problem), positions: origin?.positions };
}

// A JSON request may bring options, which then count instead of the page's.
export function ownOptions(body) {
  try {
    return Object(JSON.parse(body).options ?? {});
  } catch {
    return {};
  }
}

// The body without those options, for a request that gives its own.
export const bareBody = ({ body, problem }) => (problem && Object.keys(ownOptions(body)).length ? JSON.stringify({ problem }) : body);

export function withoutOwn(body, options) {
  const own = ownOptions(body);
  const isOtherMethod = own.method === "interior_point" || own.presolve || own.basis;
  const isDropped = (name) => name in own || (isOtherMethod && ["pivot_rule", "tableau", "trace"].includes(name));
  return Object.fromEntries(Object.entries(options).filter(([name]) => !isDropped(name)));
}

const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

export function curlFor(body, options, hasKey) {
  const address = new URL(`v1/solve${queryOf(options)}`, location.href).href;
  const key = hasKey ? ' \\\n  -H "Authorization: Bearer $SIMPLEXD_API_KEY"' : "";
  let end = "MODEL";
  while (typeof body === "string" && body.includes(end)) end += "_";
  const data = typeof body === "string" ? `@- <<'${end}'\n${body.trimEnd()}\n${end}` : quoted(`@${body.name}`);
  return `curl ${quoted(address)}${key} \\\n  --data-binary ${data}`;
}

// The line of a text that an error's location is about: "line 4", or a field's path in JSON.
export function lineOf(location, text) {
  const numbered = /^line (\d+)/.exec(location);
  if (numbered || !/^\s*\{/.test(text)) return /^\s*\{/.test(text) && /"text"\s*:/.test(text) ? 0 : Number(numbered?.[1] ?? 0);
  /** @type {any[]} */
  const path = []; // a key or an index for each open bracket
  let [line, found] = [1, 0];
  for (const [token, key] of text.matchAll(/"((?:[^"\\\n]|\\.)*)"\s*:|"(?:[^"\\\n]|\\.)*"|[^\s"[\]{},]+|[[\]{},\n]/g)) {
    if (key !== undefined) path.splice(-1, 1, key);
    else if (token === "," && typeof path.at(-1) === "number") path[path.length - 1] += 1;
    else if (token === "]" || token === "}") path.pop();
    else if (token !== "," && token !== "\n") {
      const here = path.map((part) => (typeof part === "number" ? `[${part}]` : `.${part}`)).join("");
      if (here && `.${location}`.startsWith(here) && /^([.[]|$)/.test(location.slice(here.length - 1))) found = line;
      if (token === "[" || token === "{") path.push(token === "[" ? 0 : "");
    }
    line += token.split("\n").length - 1;
  }
  return found;
}

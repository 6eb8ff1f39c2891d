// A model as it is sent: its body, the options that it brings, and the same as a curl command.

import { queryOf } from "./api.js";
import { LARGEST_EDITED } from "./editor.js";
import { modelFrom } from "./model.js";

const SIGN_CONDITION = /^[ \t]*[\p{L}_][\p{L}\p{N}_]*[ \t]*(>=|≥)[ \t]*0[ \t]*$/mu;
const OF_A_FILE = /^[ \t]*bounds?\b|\S#/im;

// To the service, a text with an End line is an LP file, whose `x >= 0` is a row. Here it is a bound.
function bodyOf(content) {
  const isTyped = typeof content === "string" && /^[ \t]*end\b/im.test(content) && SIGN_CONDITION.test(content) && !OF_A_FILE.test(content);
  return isTyped ? JSON.stringify({ problem: { format: "algebra", text: content } }) : content;
}

// Returns { content, body, problem, model }. The last two are null for a large one, unless `isNeeded`.
export async function read(service, content, isNeeded = false) {
  if (!isNeeded && (content.size ?? content.length) > LARGEST_EDITED) return { content, body: content, problem: null, model: null };
  const as = async (body) => {
    const { problem } = await service.post("convert", {}, body);
    return { content, body, problem, model: modelFrom(problem) };
  };
  const body = bodyOf(content);
  return body === content ? as(body) : as(body).catch(() => as(content));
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

// Making a repair's moves in the model: in its own text if that can be done, and else in its JSON.

import { modelFrom } from "./model.js";
import { moved, movesOf } from "./moves.js";
import { ownOptions, read } from "./request.js";

// The text with each moved bound written in its own place, or null if one of them has none.
function edited(text, positions, moves) {
  const edits = moves.map(({ kind, name, side, to }) => ({ to, ...(Object.hasOwn(positions[kind], name) && positions[kind][name][side]) }));
  if (edits.some(({ line }) => !line)) return null;
  const lines = text.split("\n");
  for (const { line, column, length, to } of edits.sort((a, b) => b.column - a.column)) {
    lines[line - 1] = [...lines[line - 1]].toSpliced(column - 1, length, to).join("");
  }
  return lines.join("\n");
}

// What a model demands, whatever its rows are called. `x >= 1` is a row, and `x >= 0` is a bound.
function meaningOf(model) {
  if (!model) return null;
  const bounds = model.bounds.map(([lower, upper]) => [lower ?? -Infinity, upper ?? Infinity]);
  const rows = [];
  for (const { terms, lower, upper } of model.rows) {
    const own = terms.length === 1 && terms[0][1] === 1 && bounds[terms[0][0]];
    if (own) own.splice(0, 2, Math.max(own[0], lower ?? -Infinity), Math.min(own[1], upper ?? Infinity));
    else rows.push([terms, lower, upper]);
  }
  return JSON.stringify({ ...model, bounds, rows });
}

// A new number can change how its line is read, as when `x >= 1` becomes `x >= -1`. So an edit
// counts only if the service reads it as the very model that is wanted.
async function mendedText(service, { content, positions }, wanted, moves) {
  const text = positions && edited(content, positions, moves);
  const found = text && (await read(service, text).catch(() => null));
  return found && meaningOf(found.model) === meaningOf(modelFrom(wanted)) ? text : null;
}

// Returns the repaired model's text, and whether it is still in the form that it was written in.
export async function mended(service, asked, repair) {
  const moves = movesOf(repair);
  const problem = asked.problem ?? (await read(service, asked.content, true)).problem;
  const wanted = moved(problem, moves);
  const text = await mendedText(service, asked, wanted, moves);
  return { text: text ?? JSON.stringify({ problem: wanted, options: ownOptions(asked.body) }, null, asked.problem ? 1 : 0), isInPlace: text !== null };
}

import assert from "node:assert/strict";
import test from "node:test";

import { padded, spansOf } from "../../../service/simplexd/web/axes.js";
import { cornersOf, cross, excess, halfSpaces } from "../../../service/simplexd/web/geometry.js";

const modelOf = (variables, rows) => ({
  variables,
  bounds: variables.map(() => [0, null]),
  rows: rows.map(([factors, lower, upper], row) => ({ name: `c${row + 1}`, terms: [...factors.entries()], lower, upper })),
});
const cornersIn = (model) =>
  [...new Set(cornersOf(halfSpaces(model), model.variables.length).corners.map(String))].sort();

test("the corners of a region in the plane, with parallel lines", () => {
  const model = modelOf(["x", "y"], [[[1, 0], null, 4], [[0, 2], null, 12], [[3, 2], null, 18]]);
  assert.deepEqual(cornersIn(model), ["0,0", "0,6", "2,6", "4,0", "4,3"]);
});

test("the corners of a solid, and of an empty region", () => {
  assert.deepEqual(cornersIn(modelOf(["x", "y", "z"], [[[1, 2, 4], null, 4]])), ["0,0,0", "0,0,1", "0,2,0", "4,0,0"]);
  assert.deepEqual(cornersIn(modelOf(["x", "y"], [[[1, 1], null, -1]])), []);
});

test("a two-sided row gives two half-spaces, of which a conflict blames one", () => {
  const sides = halfSpaces(modelOf(["x", "y"], [[[1, 2], 1, 5]]), { variables: {}, constraints: { c1: "lower" } });
  assert.deepEqual(sides.slice(2).map(({ normal, limit, isBlamed }) => [normal, limit, isBlamed]), [[[-1, -2], -1, true], [[1, 2], 5, false]]);
});

test("round-off is no excess, at any scale", () => {
  for (const scale of [1e-9, 1, 1e9]) {
    const side = { normal: [1, 1], limit: 0.3 * scale };
    assert.equal(excess(side, [0.1 * scale, 0.2 * scale]), 0);
    assert.ok(excess(side, [0.1 * scale, 0.2001 * scale]) > 0);
  }
});

test("the cross product follows the right hand", () => {
  assert.deepEqual(cross([1, 0, 0], [0, 1, 0]), [0, 0, 1]);
});

test("an axis always has some length", () => {
  assert.deepEqual(padded([0, 10], 0.1), [-1, 11]);
  assert.deepEqual(padded([5, 5], 0.2), [4, 6]);
  assert.deepEqual(spansOf([[0, 3], [8, 3]], 0), [[0, 8], [-1, 7]]);
});

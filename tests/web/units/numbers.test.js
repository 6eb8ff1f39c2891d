import assert from "node:assert/strict";
import test from "node:test";

import { count, decimal, duration, fraction, range } from "../../../service/simplexd/web/numbers.js";

test("a decimal has a typeset minus, and no round-off", () => {
  assert.deepEqual([-2.5, 0.1 + 0.2, -0, 1 / 3, null].map((value) => decimal(value)), ["−2.5", "0.3", "0", "0.3333333", "–"]);
  assert.equal(decimal(12345678, 10), "12345678");
});

test("every small fraction is found again", () => {
  const divisor = (a, b) => (b ? divisor(b, a % b) : a);
  for (let bottom = 2; bottom < 200; bottom += 1) {
    for (let top = 1; top < 200; top += 1) {
      if (divisor(top, bottom) === 1) assert.equal(fraction(-top / bottom), `−${top}/${bottom}`);
    }
  }
  assert.deepEqual([0, 7, 0.1 + 0.2].map(fraction), ["0", "7", "3/10"]);
});

test("a number that is no fraction is not shown as one", () => {
  assert.deepEqual([Math.PI, Math.SQRT2].map(fraction), ["3.14159", "1.41421"]);
});

test("ranges, counts and durations", () => {
  assert.equal(range([null, -2]), "−∞ to −2");
  assert.equal(range([1.5, null]), "1.5 to ∞");
  assert.deepEqual([1, 1200].map((number) => count(number, "pivot")), ["1 pivot", "1,200 pivots"]);
  assert.deepEqual([0.00123, 12.345].map(duration), ["1.2 ms", "12.3 s"]);
});

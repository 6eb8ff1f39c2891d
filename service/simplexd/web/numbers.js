// Numbers as people read them.

const typeset = (text) => text.replace(/^-/, "−");

export function decimal(value, digits = 7) {
  if (value === null || value === undefined) return "–";
  return typeset(String(Number(value.toPrecision(digits))));
}

// The first convergent of the continued fraction that matches to round-off, or else the decimal.
export function fraction(value) {
  if (value === null) return "–";
  const size = Math.abs(value);
  let [top, bottom, previousTop, previousBottom] = [1, 0, 0, 1];
  for (let rest = size; bottom < 1e6; rest = 1 / (rest - Math.floor(rest))) {
    const whole = Math.floor(rest);
    [top, bottom, previousTop, previousBottom] = [whole * top + previousTop, whole * bottom + previousBottom, top, bottom];
    // Any number has a convergent within 1 / bottom², so a match must be far closer than that.
    const tolerance = Math.min(1e-12 * size, 1e-4 / bottom ** 2);
    if (Math.abs(size - top / bottom) <= tolerance) {
      return `${value < 0 ? "−" : ""}${top}${bottom === 1 ? "" : `/${bottom}`}`;
    }
  }
  return decimal(value, 6);
}

export const exactly = typeset;

export const range = ([low, high]) =>
  `${low === null ? "−∞" : decimal(low)} to ${high === null ? "∞" : decimal(high)}`;

export const count = (number, thing) =>
  `${number.toLocaleString("en")} ${thing}${number === 1 ? "" : "s"}`;

export const duration = (seconds) =>
  seconds < 1 ? `${decimal(seconds * 1000, 2)} ms` : `${decimal(seconds, 3)} s`;

// A model in three variables: its feasible region as a solid that can be turned.

import { shortened, spansOf } from "./axes.js";
import { card, hint, shape } from "./elements.js";
import { captionOf, cornersOf, cross, dot, excess, halfSpaces, rayOf, walkOf } from "./geometry.js";
import { decimal } from "./numbers.js";

const AXES = [0, 1, 2];
const [CENTRE, RADIUS] = [[200, 165], 146];
const RADIANS_PER_PIXEL = 0.01;
const KEYS = { ArrowLeft: [-15, 0], ArrowRight: [15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] };

const centreOf = (points) => AXES.map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
const minus = (first, second) => first.map((part, axis) => part - second[axis]);

// The face of the solid `within` that lies in a plane, in the unit cube, with its corners in order.
function faceOf(plane, within, spans) {
  const points = within.filter((point) => excess(plane, point) === 0).map((point) => inCube(point, spans));
  const corners = [...new Map(points.map((point) => [point.map((part) => Math.round(part * 1e6)).join(), point])).values()];
  if (corners.length < 2) return [];
  const normal = plane.normal.map((part, axis) => part * (spans[axis][1] - spans[axis][0]));
  const centre = centreOf(corners);
  const first = minus(corners[0], centre);
  const second = cross(normal.map((part) => part / Math.hypot(...normal)), first);
  const angle = (point) => Math.atan2(dot(minus(point, centre), second), dot(minus(point, centre), first));
  return [{ ...plane, normal, centre, corners: corners.sort((a, b) => angle(a) - angle(b)) }];
}

const inCube = (point, spans) => point.map((part, axis) => (2 * (part - spans[axis][0])) / (spans[axis][1] - spans[axis][0]) - 1);

function sceneOf(model, result) {
  const planes = halfSpaces(model, result.conflict).filter(({ normal }) => normal.some(Boolean));
  const walk = walkOf(model, result);
  const ray = rayOf(model, result);
  const { corners, crossings } = cornersOf(planes, 3);
  const shown = [...walk, ...(corners.length ? corners : crossings), ...(walk.length + crossings.length ? [] : [[0, 0, 0]])];
  const reach = ray && Math.max(1, ...shown.flat().map(Math.abs)) / Math.hypot(...ray.way);
  const rayEnds = ray ? [ray.start, ray.start.map((part, axis) => part + reach * ray.way[axis])] : [];
  const spans = spansOf([...shown, ...rayEnds], 0.08);
  // Where the region goes on without end, the view's own box cuts it off.
  const box = AXES.flatMap((axis) => [-1, 1].map((sign, end) =>
    ({ normal: AXES.map((each) => (each === axis ? sign : 0)), limit: sign * spans[axis][end], isCut: true })));
  const solid = cornersOf([...planes, ...box], 3).corners;
  const faces = solid.length ? [...planes, ...box].flatMap((plane) => faceOf(plane, solid, spans))
    : planes.filter((plane) => plane.isBlamed).flatMap((plane) => faceOf(plane, cornersOf([plane, ...box], 3).corners, spans));
  const origin = spans.map(([low, high]) => (low < 0 && 0 < high ? 0 : low));
  const place = (point) => inCube(point, spans);
  const axes = AXES.map((axis) => ({ name: model.variables[axis], ends: [place(origin), place(origin).with(axis, 1.15)] }));
  // It turns about its own centre, and fits the picture from every side.
  const all = [...axes.flatMap(({ ends }) => ends), ...faces.flatMap((face) => face.corners), ...walk.map(place)];
  const centre = centreOf(all).map((part) => part / 2);
  const scale = RADIUS / Math.max(...all.map((point) => Math.hypot(...minus(point, centre))));
  return { centre, scale, faces, axes, walk: walk.map(place), values: walk, ray: rayEnds.map(place) };
}

function drawn({ centre, scale, faces, axes, walk, ray }, { turn, tilt, step }) {
  const right = [-Math.sin(turn), Math.cos(turn), 0];
  const toward = [Math.cos(tilt) * Math.cos(turn), Math.cos(tilt) * Math.sin(turn), Math.sin(tilt)];
  const up = cross(toward, right);
  const flat = (point) => [right, up.map((part) => -part)].map((way, axis) => CENTRE[axis] + scale * dot(minus(point, centre), way));
  const points = (list) => list.map((point) => flat(point).map((part) => part.toFixed(1)).join()).join(" ");
  const label = (point, words) => {
    const [x, y] = flat(point);
    return shape("text", { x, y, "text-anchor": "middle" }, shortened(words));
  };
  // It stands off in the picture's own units, since an axis that points at the viewer is short there.
  const axisName = ({ name, ends }) => {
    const [[fromX, fromY], [x, y]] = ends.map(flat);
    const angle = Math.atan2(y - fromY, x - fromX);
    return shape("text", { x: x + 20 * Math.cos(angle), y: y + 4 + 11 * Math.sin(angle), class: "name", "text-anchor": "middle" }, shortened(name));
  };
  const circle = (point, style, r) => shape("circle", { class: style, cx: flat(point)[0], cy: flat(point)[1], r });
  const isInFront = (face) => dot(face.normal, toward) > 0;
  const styleOf = (face) => `face${face.isCut ? " cut" : ""}${face.isBlamed ? " blamed" : ""}${isInFront(face) ? "" : " behind"}`;
  return [
    ...axes.map(({ ends }) => shape("polyline", { class: "edge", points: points(ends) })),
    ...faces.toSorted((a, b) => Number(isInFront(a)) - Number(isInFront(b))).map((face) => shape("polygon", { class: styleOf(face), points: points(face.corners) })),
    shape("polyline", { class: "walk", points: points(walk) }),
    ...faces.filter((face) => face.name && !face.isBound && face.corners.length > 2 && (isInFront(face) || face.isBlamed)).map((face) => label(face.centre, face.name)),
    ...(ray.length ? [shape("polyline", { class: "walk ray", points: points(ray) })] : []),
    ...walk.map((point) => circle(point, "dot", 4)),
    ...(walk.length ? [circle(walk[step], "here", 7)] : []),
    ...axes.map(axisName),
  ];
}

const view = { turn: 0.4, tilt: 0.25, step: 0 }; // it outlasts a solve, so that a chosen pivot keeps the angle

// Returns the card, and a function that marks the point after so many pivots.
export function solidPlot(model, result) {
  const scene = sceneOf(model, result);
  const place = hint("");
  const draw = () => figure.replaceChildren(...drawn(scene, view));
  const rotate = (across, down) => {
    view.turn -= across * RADIANS_PER_PIXEL;
    view.tilt = Math.max(-Math.PI / 2, Math.min(view.tilt + down * RADIANS_PER_PIXEL, Math.PI / 2));
    draw();
  };
  let held = null;
  const figure = shape("svg", {
    class: "solid", viewBox: "0 0 400 330", role: "application", tabindex: 0,
    "aria-label": "The feasible region in three dimensions. The arrow keys turn it.",
    pointerdown: (event) => {
      figure.setPointerCapture(event.pointerId);
      held = event;
    },
    pointermove: (event) => {
      if (!figure.hasPointerCapture(event.pointerId)) return;
      rotate(event.clientX - held.clientX, event.clientY - held.clientY);
      held = event;
    },
    keydown: (event) => {
      if (!KEYS[event.key]) return;
      event.preventDefault();
      rotate(...KEYS[event.key]);
    },
  });
  const mark = (step) => {
    view.step = Math.min(step, scene.walk.length - 1);
    const values = scene.values[view.step]?.map((value, axis) => `${shortened(model.variables[axis])} = ${decimal(value, 4)}`);
    place.textContent = values ? `It is at ${values.join(", ")}.` : "";
    draw();
  };
  mark(Infinity);
  return { card: card("region", "Feasible region", figure, hint(`Drag it, or use the arrow keys. ${captionOf(result)}`), place), mark };
}

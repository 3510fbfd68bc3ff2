// Paints a river: its lines, reaches, miles and markers. See surveys/rivers/outline.py for the data.
import { labeller } from "./labels.js";

const WATER = "#3f86b5";
const MARKER = "#9c2718";
const INK = "#16262c";
const BANDS = ["#cfe3f0", "#e6dcc3"];
const KM_PER_MILE = 1.609344;
const STEPS = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500];
const PIXELS_A_TICK = 90;
const MOST_PINS = 60; // more would hide the line, and its ticks say as much

export const everyPoint = (outline) => outline?.lines.flatMap((line) => line.points) ?? [];

function atMile({ points }, mile) {
  const next = points.findIndex((point) => point[2] >= mile);
  if (next <= 0) return points.at(next);
  const [a, b] = [points[next - 1], points[next]];
  const share = (mile - a[2]) / (b[2] - a[2]);
  return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]), mile];
}

const between = (line, low, high) => [atMile(line, low), ...line.points.filter(([, , mile]) => mile > low && mile < high), atMile(line, high)];

// Carcass and redd surveys often share their reaches.
function reachesOf(outline) {
  const every = Object.values(outline.uses).flatMap((use) => use.reaches);
  const distinct = new Map(every.map((reach) => [`${reach.code} ${reach.line} ${reach.low}`, reach]));
  const isOnItsLine = ({ line, low, high }) => high > outline.lines[line].points[0][2] && low < outline.lines[line].points.at(-1)[2];
  return [...distinct.values()].filter(isOnItsLine).sort((a, b) => a.line - b.line || a.low - b.low);
}

export function stroke(context, view, points, style) {
  Object.assign(context, { lineJoin: "round", lineCap: "round", ...style });
  context.beginPath();
  for (const point of points) context.lineTo(...view.toPixel(point));
  context.stroke();
}

function arrowAtMouth(context, view, line) {
  const [x, y] = view.toPixel(line.points[0]);
  const behind = line.points.map(view.toPixel).find(([px, py]) => Math.hypot(px - x, py - y) > 14);
  if (!behind) return;
  const angle = Math.atan2(behind[1] - y, behind[0] - x);
  context.beginPath();
  context.moveTo(x, y);
  for (const turn of [-0.45, 0.45]) context.lineTo(x + 14 * Math.cos(angle + turn), y + 14 * Math.sin(angle + turn));
  context.fillStyle = "#12404d";
  context.fill();
}

// Beneath the records.
export const riverPainter = ({ outline }) => (context, view) => {
  if (!outline) return;
  reachesOf(outline).forEach(({ line, low, high }, index) => {
    stroke(context, view, between(outline.lines[line], low, high), { strokeStyle: BANDS[index % 2], lineWidth: 20, lineCap: "butt" });
  });
  for (const line of outline.lines) stroke(context, view, line.points, { strokeStyle: WATER, lineWidth: 2.5 });
  for (const line of outline.lines) arrowAtMouth(context, view, line);
};

// A bar across the line, so that it is not taken for a record.
function bar(context, [x, y], [towardsX, towardsY], half, strokeStyle) {
  const angle = Math.atan2(towardsY - y, towardsX - x) + Math.PI / 2;
  context.beginPath();
  for (const side of [-half, half]) context.lineTo(x + side * Math.cos(angle), y + side * Math.sin(angle));
  Object.assign(context, { strokeStyle, lineWidth: 1.5, lineCap: "butt" }).stroke();
}

function pin(context, [x, y]) {
  context.beginPath();
  for (const [dx, dy] of [[0, -7], [5, 0], [0, 7], [-5, 0]]) context.lineTo(x + dx, y + dy);
  context.closePath();
  Object.assign(context, { fillStyle: MARKER, strokeStyle: "white", lineWidth: 2 }).stroke();
  context.fill();
}

const isSeen = ([x, y], { shown: [across, down] }) => x > across[0] && x < across[1] && y > down[0] && y < down[1];

function ticks(context, view, line, label, inKm, pins) {
  const [unit, perMile] = inKm ? ["km", KM_PER_MILE] : ["mi", 1];
  const pixelsAMile = (view.scale * 1609.344) / (40_075_017 * Math.cos((line.points[0][1] * Math.PI) / 180));
  const step = STEPS.find((each) => (each * pixelsAMile) / perMile >= PIXELS_A_TICK) ?? STEPS[STEPS.length - 1];
  const [low, high] = [line.points[0][2], line.points.at(-1)[2]].map((mile) => mile * perMile);
  if (high - low < step / 2) return;
  for (let count = Math.ceil(low / step - 1e-3); count * step <= high; count += 1) {
    const [pixel, next] = [0, 0.03].map((more) => view.toPixel(atMile(line, ((count + more) * step) / perMile)));
    const text = `${unit} ${Number((count * step).toFixed(2))}`;
    const isPinned = pins.some(([x, y]) => Math.hypot(x - pixel[0], y - pixel[1]) < 8);
    if (isSeen(pixel, view) && !isPinned && label(text, pixel, { colour: "#3f5157" })) bar(context, pixel, next, 9, INK);
  }
}

// At the middle of the part that is in view, or as near to it as there is room.
function name(view, points, label, text, { shortest, ...style }) {
  const seen = points.map(view.toPixel).filter((pixel) => isSeen(pixel, view));
  const span = Math.max(0, ...seen.map(([x, y]) => Math.hypot(x - seen[0][0], y - seen[0][1])));
  if (span >= shortest) [0.5, 0.35, 0.65].some((share) => label(text, seen[Math.floor(seen.length * share)], style));
}

// Above the records.
export const labelPainter = ({ outline, markers = [] }) => (context, view) => {
  if (!outline) return;
  const label = labeller(context, view, everyPoint(outline).map(view.toPixel));
  const inKm = Object.values(outline.uses).some((use) => use.in_km);
  for (const { code, line, low, high } of reachesOf(outline)) {
    name(view, between(outline.lines[line], low, high), label, code, { font: "bold 14px", away: 22, shortest: 12 });
  }
  const pins = markers.length > MOST_PINS ? [] : markers;
  for (const marker of pins) {
    pin(context, view.toPixel(marker));
    const text = inKm ? `km ${Number((marker[2] * KM_PER_MILE).toFixed(2))}` : `mi ${Number(marker[2].toFixed(2))}`;
    label(text, view.toPixel(marker), { font: "bold 12px", colour: MARKER });
  }
  for (const line of outline.lines.length > 1 ? outline.lines : []) {
    name(view, line.points, label, line.name, { font: "italic 13px", colour: "#1c5a85", away: 14, shortest: 3 * line.name.length });
  }
  for (const line of outline.lines) ticks(context, view, line, label, inKm, pins.map(view.toPixel));
};

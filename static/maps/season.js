// The season's map: its river, and its carcasses and redds by period.
import { dataOf, fit, openMap } from "./base.js";
import { startLegend } from "./legend.js";
import { everyPoint, labelPainter, riverPainter } from "./lines.js";
import { PointLayer, unpack } from "./points.js";
import { trackPainter } from "./track.js";

const REACH_OF_A_CLICK = 14; // pixels
const STRAY_DEGREES = 0.5;

const [status, chosen] = ["shown", "chosen"].map((id) => document.getElementById(id));
const river = dataOf("river");
const layer = new PointLayer();
let stops = [];
let asked = 0;
const { map, repaint } = openMap([riverPainter(river), layer.paint, labelPainter(river), trackPainter(() => stops)]);

async function get(path) {
  const reply = await fetch(path);
  if (!reply.ok || reply.redirected) throw new Error(`${path} gave ${reply.status}`);
  return reply;
}

const boundsOf = (places) => L.latLngBounds(places.map(([longitude, latitude]) => [latitude, longitude]));

// A few stray positions must not shrink the river to a dot. Returns how many are left outside.
function showRecords(points) {
  const [line, places] = [everyPoint(river.outline), points.map((point) => [point.longitude, point.latitude])];
  if (!places.length) return 0;
  const middle = [0, 1].map((axis) => Float64Array.from(places, (place) => place[axis]).sort()[places.length >> 1]);
  const around = [-STRAY_DEGREES, STRAY_DEGREES].map((step) => middle.map((degrees) => degrees + step));
  const likely = line.length ? boundsOf(line).pad(0.1) : boundsOf(around);
  const near = places.filter(([longitude, latitude]) => likely.contains([latitude, longitude]));
  fit(map, near.length ? near : line, line.length ? 15 : 17);
  const seen = map.getBounds();
  return places.filter(([longitude, latitude]) => !seen.contains([latitude, longitude])).length;
}

async function choose(point) {
  const turn = (asked += 1);
  const html = point ? await get(`${point.kind}/${point.id}/`).then((reply) => reply.text(), () => null) : "";
  if (turn !== asked) return;
  if (html === null) chosen.textContent = "The record could not be loaded. Reload the page.";
  else chosen.innerHTML = html;
  stops = dataOf("track") ?? [];
  repaint();
  if (point) chosen.scrollIntoView({ block: "nearest" });
}

async function start() {
  const data = await (await get("points.json")).json();
  const points = unpack(data);
  let strays = "";
  let words = "";
  layer.periods = data.periods.length;
  startLegend(data, (isShown, said) => {
    layer.points = points.filter(isShown);
    status.textContent = (words = said) + strays;
    repaint();
  });
  map.invalidateSize(); // the legend has taken its place
  fit(map, everyPoint(river.outline));
  const outside = showRecords(points);
  if (outside) strays = ` Zoom out for ${outside.toLocaleString("en-GB")} far from the rest.`;
  status.textContent = words + strays;
  map.once("painted", () => (map.getContainer().dataset.points = points.length));
  map.on("click", ({ latlng }) => choose(layer.near(latlng, map.getZoom(), REACH_OF_A_CLICK)));
  map.on("mousemove", ({ latlng }) => {
    map.getContainer().classList.toggle("is-over-a-point", Boolean(layer.near(latlng, map.getZoom(), REACH_OF_A_CLICK)));
  });
}

fit(map, everyPoint(river.outline));
start().catch((error) => {
  status.textContent = "The records could not be loaded. Reload the page.";
  console.error(error);
});

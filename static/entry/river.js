// A position's river mile and reach, with no signal. The kit's `river` is a thinned line: see
// surveys/rivers/outline.py. The server works the same out again, under the same codes, and
// tests/browser/river_cases.json holds the two together. What is worked out here is never saved.
import { warning } from "./checks.js";
import { distanceInWords } from "./units.js";

const KM_PER_MILE = 1.609344;
const ROUNDING_MILES = 1e-6;
const ANOTHER_CONTINENT_M = 1e6;

// Metres east and north of the position, on the WGS 84 ellipsoid. Near it, the earth is flat enough.
function seenFrom({ latitude, longitude }) {
  const radians = (latitude * Math.PI) / 180;
  const north = 111_132.95 - 559.82 * Math.cos(2 * radians);
  const east = 111_412.84 * Math.cos(radians) - 93.5 * Math.cos(3 * radians);
  return ([x, y, mile]) => [(((x - longitude + 540) % 360) - 180) * east, (y - latitude) * north, mile];
}

// The nearest place on a line between two miles: its mile, and how far off it is.
function nearestOn({ points }, position, low = -Infinity, high = Infinity) {
  const seen = points.map(seenFrom(position));
  const [from, to] = [Math.min(low, seen.at(-1)[2]), Math.max(high, seen[0][2])];
  let best = { off: Infinity };
  for (let at = 1; at < seen.length; at += 1) {
    const [[ax, ay, first], [bx, by, last]] = [seen[at - 1], seen[at]];
    if (last < from || first > to) continue;
    const foot = -(ax * (bx - ax) + ay * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1);
    const span = last - first || ROUNDING_MILES;
    const share = Math.max(0, (from - first) / span, Math.min(1, (to - first) / span, foot));
    const off = Math.hypot(ax + share * (bx - ax), ay + share * (by - ay));
    if (off < best.off) best = { off, mile: first + share * span };
  }
  return best;
}

const isWithin = (found, { line, low, high }) => line === found.line && found.mile >= low - ROUNDING_MILES && found.mile <= high + ROUNDING_MILES;

// Blank if it is in no reach, or in two.
function reachAt(found, reaches) {
  const [only, other] = new Set(reaches.filter((reach) => isWithin(found, reach)).map(({ code }) => code));
  return only && !other && reaches.every((reach) => reach.code !== only || reach.is_sure) ? only : "";
}

// `use` is "carcasses" or "redds". If it is not near the river, its mile means nothing.
export function place(river, use, position) {
  const each = river.lines.map((line, index) => ({ ...nearestOn(line, position), line: index }));
  const found = each.reduce((best, next) => (next.off < best.off ? next : best));
  const isNear = found.off <= river.tolerance_m;
  return { ...found, isNear, reach: isNear ? reachAt(found, river.uses[use].reaches) : "" };
}

function where(river, use, { line, mile, reach }) {
  const { name, is_pinned: isPinned } = river.lines[line];
  const figure = river.uses[use].in_km ? `km ${(mile * KM_PER_MILE).toFixed(2)}` : `mile ${mile.toFixed(2)}`;
  const pinned = `river ${figure}${river.lines.length > 1 ? ` of ${name}` : ""}`;
  return `${isPinned ? pinned : `${figure} from the lower end of ${name}`}${reach && `, in reach ${reach}`}`;
}

const isOnMap = (river, fields) => Boolean(river?.lines?.length) && [fields.latitude, fields.longitude].every(Number.isFinite);

// Like "GPS: river mile 21.52, in reach R1", or "" if that cannot be said.
export function describePosition(river, use, fields) {
  const found = isOnMap(river, fields) && place(river, use, fields);
  return found && found.isNear ? `GPS: ${where(river, use, found)}` : "";
}

function whyFar(river, { latitude, longitude }, metres) {
  if (!latitude || !longitude) return warning("no-position", "A position of 0 is what a GPS gives when it has no fix.");
  if (longitude > 0 && river.lines[0].points[0][0] < 0 && metres > ANOTHER_CONTINENT_M) {
    return warning("east-longitude", "The longitude has no minus sign, which puts it east of Greenwich.");
  }
  return warning("far-from-river", `The position is ${distanceInWords(metres)} from the river's line.`);
}

// `fields` has the record's position and its reach.
export function checkPosition(river, use, fields) {
  if (!isOnMap(river, fields)) return [];
  const found = place(river, use, fields);
  if (!found.isNear) return [whyFar(river, fields, found.off)];
  const stated = river.uses[use].reaches.filter(({ code }) => code === fields.reach);
  const metres = Math.min(...stated.map(({ line, low, high }) => nearestOn(river.lines[line], fields, low, high).off));
  if (!stated.length || metres <= river.tolerance_m) return [];
  return [warning("outside-reach", `The position is ${distanceInWords(metres)} from reach ${fields.reach}. It is at ${where(river, use, found)}.`)];
}

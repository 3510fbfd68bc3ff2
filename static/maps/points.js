// A season's records as points: unpacked, painted, and found by a click. See surveys/maps/points.py.
import { project } from "./base.js";
import { colourOf, sign, SIZE } from "./signs.js";

const CELL = 3; // pixels. Only one point is painted in each, since it would hide the others

function summed(changes) {
  let total = 0;
  return changes.map((change) => (total += change));
}

// In an order that looks random but is always the same, so that no period covers the others.
function shuffled(points) {
  for (let at = points.length - 1, seed = 1; at > 0; at -= 1) {
    seed = (seed * 48271) % 2147483647;
    const other = seed % (at + 1);
    [points[at], points[other]] = [points[other], points[at]];
  }
  return points;
}

export function unpack({ layers }) {
  const points = Object.entries(layers).flatMap(([kind, layer]) => {
    const [longitudes, latitudes] = [layer.longitudes, layer.latitudes].map(summed);
    const byMile = new Set(layer.by_mile);
    return summed(layer.ids).map((id, at) => {
      const [longitude, latitude] = [longitudes[at] / 1e6, latitudes[at] / 1e6];
      const [x, y] = project(longitude, latitude);
      return { id, kind, longitude, latitude, x, y, period: layer.periods[at], isRedd: kind === "redd", isHollow: byMile.has(at) };
    });
  });
  return shuffled(points);
}

export class PointLayer {
  points = []; // those that the legend lets through
  periods = 1;
  #painted = [];
  #signs = new Map();

  paint = (context, { width, height, left, top, scale, density }) => {
    const columns = Math.ceil(width / CELL);
    const taken = new Uint8Array(columns * Math.ceil(height / CELL));
    this.#painted = [];
    for (const point of this.points) {
      const x = point.x * scale - left;
      const y = point.y * scale - top;
      const cell = Math.floor(y / CELL) * columns + Math.floor(x / CELL);
      if (x < 0 || y < 0 || x >= width || y >= height || taken[cell]) continue;
      taken[cell] = 1;
      this.#painted.push(point);
      context.drawImage(this.#signOf(point, density), Math.round(x) - SIZE / 2, Math.round(y) - SIZE / 2, SIZE, SIZE);
    }
  };

  // The nearest of those that can be seen, within so many pixels.
  near({ lat, lng }, zoom, pixels) {
    const [x, y] = project(lng, lat);
    let [best, least] = [null, pixels / (256 * 2 ** zoom)];
    for (const point of this.#painted) {
      const distance = Math.hypot(point.x - x, point.y - y);
      if (distance <= least) [best, least] = [point, distance];
    }
    return best;
  }

  #signOf({ period, isRedd, isHollow }, density) {
    const key = period * 4 + isRedd * 2 + isHollow;
    if (!this.#signs.has(key)) this.#signs.set(key, sign({ colour: colourOf(period, this.periods), isRedd, isHollow }, density));
    return this.#signs.get(key);
  }
}

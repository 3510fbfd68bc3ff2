// A Leaflet map with one canvas on it. Painters draw on that, since 50,000 markers would be too slow.
const MARGIN = 0.2; // of the view, painted beyond each edge so that a drag shows no blank
const MOST_LATITUDE = 85;

export const dataOf = (id) => JSON.parse(document.getElementById(id)?.textContent ?? "null");

// Web Mercator, from 0 to 1 across the world.
export function project(longitude, latitude) {
  const radians = (Math.max(-MOST_LATITUDE, Math.min(MOST_LATITUDE, latitude)) * Math.PI) / 180;
  return [longitude / 360 + 0.5, 0.5 - Math.log(Math.tan(Math.PI / 4 + radians / 2)) / (2 * Math.PI)];
}

function addTiles(map, { url, credit, zoom }) {
  // The host is told nothing of the page, and is never asked for a closer view than `zoom`.
  L.tileLayer(url, { maxNativeZoom: zoom, maxZoom: 20, referrerPolicy: "no-referrer" }).addTo(map);
  const text = Object.assign(document.createElement("span"), { textContent: credit });
  if (credit) L.control.attribution({ prefix: false }).addAttribution(text.innerHTML).addTo(map);
}

// Each painter is called with the canvas's context and a view. `repaint` calls them all again.
export function openMap(painters) {
  const options = { attributionControl: false, zoomAnimation: false, zoomSnap: 0.25, maxZoom: 20 };
  const map = L.map("map", options).setView([45, -122], 4);
  L.control.scale().addTo(map);
  if (dataOf("tiles")) addTiles(map, dataOf("tiles"));
  const canvas = L.DomUtil.create("canvas", "", map.getPane("overlayPane"));
  let frame = 0;

  function paint() {
    const corner = map.containerPointToLayerPoint(map.getSize().multiplyBy(-MARGIN)).round();
    const { x: width, y: height } = map.getSize().multiplyBy(1 + 2 * MARGIN).round();
    const density = Math.min(devicePixelRatio, 2);
    L.DomUtil.setPosition(canvas, corner);
    Object.assign(canvas, { width: width * density, height: height * density });
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    const context = canvas.getContext("2d");
    context.scale(density, density);
    const { x: left, y: top } = map.getPixelOrigin().add(corner);
    const scale = 256 * 2 ** map.getZoom();
    const toPixel = ([longitude, latitude]) => {
      const [x, y] = project(longitude, latitude);
      return [x * scale - left, y * scale - top];
    };
    const shown = [width, height].map((size) => [(size * MARGIN) / (1 + 2 * MARGIN), (size * (1 + MARGIN)) / (1 + 2 * MARGIN)]);
    for (const painter of painters) painter(context, { width, height, left, top, scale, density, shown, toPixel });
    map.fire("painted");
  }

  function repaint() {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(paint);
  }

  map.on("moveend zoom resize", repaint);
  repaint();
  return { map, repaint };
}

// `points` are longitudes and latitudes.
export function fit(map, points, maxZoom = 17) {
  const bounds = L.latLngBounds(points.map(([longitude, latitude]) => [latitude, longitude]));
  if (points.length) map.fitBounds(bounds, { padding: [40, 40], maxZoom, animate: false });
}

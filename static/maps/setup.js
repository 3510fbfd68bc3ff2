// The map under Set-up, where a click gives a marker its position, and the map in a preview.
import { dataOf, fit, openMap } from "./base.js";
import { everyPoint, labelPainter, riverPainter } from "./lines.js";
import { trackPainter } from "./track.js";

const river = dataOf("river");
const form = document.getElementById("marker");
let chosen = [];
const { map, repaint } = openMap([riverPainter(river), labelPainter(river), trackPainter(() => chosen)]);
fit(map, everyPoint(river.outline));

if (form) {
  map.getContainer().classList.add("marks");
  map.on("click", ({ latlng }) => {
    const { lat, lng } = latlng.wrap();
    form.elements.latitude.value = lat.toFixed(6);
    form.elements.longitude.value = lng.toFixed(6);
    form.elements.distance.focus({ preventScroll: true });
    chosen = [[latlng.lng, lat, "+"]];
    repaint();
  });
}

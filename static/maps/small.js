// The small map on a record's page. It has no tiles, whose host would learn where the record is.
import { dataOf, fit, openMap } from "./base.js";
import { labelPainter, riverPainter } from "./lines.js";
import { trackPainter } from "./track.js";

const [river, stops] = [dataOf("river"), dataOf("track")];
const { map } = openMap([riverPainter(river), labelPainter(river), trackPainter(() => stops)]);
map.scrollWheelZoom.disable();
fit(map, stops, 15);

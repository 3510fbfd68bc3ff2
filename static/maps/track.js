// Paints one record's sightings, numbered as in its list, with a dashed line from the first to each.
import { stroke } from "./lines.js";

const COLOUR = "#9c2718";

// `stops()` gives rows of longitude, latitude and number.
export const trackPainter = (stops) => (context, view) => {
  const [first, ...later] = stops();
  context.setLineDash([5, 5]);
  for (const stop of later) stroke(context, view, [first, stop], { strokeStyle: COLOUR, lineWidth: 2, lineCap: "butt" });
  context.setLineDash([]);
  for (const stop of [...stops()].reverse()) {
    const [x, y] = view.toPixel(stop);
    Object.assign(context, { fillStyle: COLOUR, strokeStyle: "white", lineWidth: 2 });
    context.beginPath();
    context.arc(x, y, 10, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
    Object.assign(context, { fillStyle: "white", font: "bold 12px system-ui, sans-serif", textAlign: "center", textBaseline: "middle" });
    context.fillText(stop[2], x, y + 0.5);
  }
};

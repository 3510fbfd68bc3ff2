// How a record looks. Colour gives its period, on the viridis scale, which also runs from dark to light.
const VIRIDIS = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];
export const SIZE = 14;

export function colourOf(period, periods) {
  const place = periods > 1 ? (period / (periods - 1)) * (VIRIDIS.length - 1) : 1;
  const low = Math.min(Math.floor(place), VIRIDIS.length - 2);
  const mixed = VIRIDIS[low].map((part, at) => Math.round(part + (place - low) * (VIRIDIS[low + 1][at] - part)));
  return `rgb(${mixed})`;
}

// A carcass is a circle and a redd a triangle. One that only a river mile places is hollow.
export function sign({ colour, isRedd = false, isHollow = false }, density = 2, canvas = document.createElement("canvas")) {
  canvas.width = canvas.height = Math.round(SIZE * density);
  const context = canvas.getContext("2d");
  context.scale(density, density);
  if (isRedd) [[7, 1.8], [12.2, 11], [1.8, 11]].forEach(([x, y]) => context.lineTo(x, y));
  else context.arc(7, 7, 4, 0, 2 * Math.PI);
  context.closePath();
  Object.assign(context, { lineJoin: "round", strokeStyle: "#16262c", lineWidth: isHollow ? 3.2 : 1.4, fillStyle: isHollow ? "white" : colour });
  context.stroke();
  context.fill();
  if (isHollow) Object.assign(context, { strokeStyle: colour, lineWidth: 2.2 }).stroke();
  return canvas;
}

// Text on the map. A label that would cover an earlier one, or be cut by the edge, is left out.
const GAP = 3;
const SIDES = [[0, -1], [0, 1], [1, 0], [-1, 0], [0.8, -0.8], [-0.8, 0.8], [0.8, 0.8], [-0.8, -0.8]];

const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
const around = ([x, y], across, down) => ({ x, y, left: x - across, right: x + across, top: y - down, bottom: y + down });

// `river` is the pixels of the lines, which a label keeps clear of where it can.
export function labeller(context, view, river) {
  const taken = [];
  const [[left, right], [top, bottom]] = view.shown;
  const fits = (box) => box.left > left && box.right < right && box.top > top && box.bottom < bottom;
  const water = river.map((pixel) => around(pixel, 5, 5)).filter(fits);

  // It is put beside the point, on a side that is free. Returns whether there was one.
  return function label(text, [x, y], { font = "12px", colour = "#16262c", away = 9 } = {}) {
    context.font = `${font} system-ui, sans-serif`;
    const [across, down] = [context.measureText(text).width / 2 + GAP, 6 + GAP];
    const boxes = SIDES.map(([dx, dy]) => around([x + dx * (away + across), y + dy * (away + down)], across, down));
    const free = boxes.filter((box) => fits(box) && !taken.some((other) => overlap(box, other)));
    const box = free.find((each) => !water.some((other) => overlap(each, other))) ?? free[0];
    if (!box) return false;
    taken.push(box);
    Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
    Object.assign(context, { lineWidth: 4, strokeStyle: "white", fillStyle: colour });
    context.strokeText(text, box.x, box.y);
    context.fillText(text, box.x, box.y);
    return true;
  };
}

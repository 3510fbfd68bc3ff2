// The tally buttons, each with what this device has counted in this survey.
import { all, byId, element, fill, say, setText } from "./dom.js";
import { counts } from "./records.js";
import { isByFinger } from "./taps.js";

const QUICK_MS = 450;
const TREMOR_MS = 120; // nobody counts fish this fast
const COUNTS_ONCE = "A double tap counts once. Tap again if there is another fish.";

// A button's `data-adds` holds the fields of the record that it makes.
const addedBy = (button) => JSON.parse(button.dataset.adds);
const chopButtons = all("#tallies button");

let lastTap = null;

function colourButton({ number, tag_colour: colour }, period) {
  const isTagging = number === period;
  const label = isTagging ? `Tagged ${colour}` : `Recovered ${colour} (period ${number})`;
  const button = element("button", { type: "button" }, label, element("b"));
  button.dataset.adds = JSON.stringify(isTagging ? { action: "tagged", colour } : { action: "chopped", colour, tagged_in: number });
  return button;
}

export function showTallies({ kit, period, records, place }) {
  const coloured = kit.periods.filter(({ tag_colour, number }) => tag_colour && number <= period).reverse();
  const offered = [...chopButtons, ...coloured.map((each) => colourButton(each, period))];
  const names = offered.flatMap((button) => Object.keys(addedBy(button)));
  const isHere = ({ date, reach }) => date === place?.date && reach === place?.reach;
  const tallies = records.filter(counts).map(({ fields }) => fields).filter((fields) => fields.count && isHere(fields));
  const shown = new Map(all("#tallies button").map((button) => [button.dataset.adds, button]));
  const buttons = offered.map((button) => shown.get(button.dataset.adds) ?? button);
  for (const button of buttons) {
    const adds = addedBy(button);
    const alike = tallies.filter((fields) => names.every((name) => fields[name] === adds[name]));
    setText(button.querySelector("b"), String(alike.reduce((sum, { count }) => sum + count, 0)));
  }
  fill(byId("tallies"), buttons);
}

// Whether two gaps between taps are alike enough to be someone counting.
const isSteady = (gap, other) => Math.max(gap, other) <= 1.5 * Math.min(gap, other) + 150;

// A lone double tap is a bounce, and a steady run of quick taps is a run of fish. They start
// alike, so a quick second tap is put by, and is counted if a third keeps the rhythm.
function fishIn(gap, before) {
  if (!before || !isByFinger()) return 1;
  if (isSteady(gap, before.gap)) return before.wasPutBy ? 2 : 1;
  return gap < QUICK_MS ? 0 : 1;
}

// `add` is given a button's fields, and returns false if it has a question or an error instead.
export function onTally(add) {
  byId("tallies").addEventListener("click", ({ target, timeStamp, detail }) => {
    const button = target.closest("button");
    if (!button) return;
    const before = lastTap?.button === button ? lastTap : null;
    const gap = before ? timeStamp - before.at : Infinity;
    if (gap < TREMOR_MS && isByFinger() && !before.wasStopped) {
      before.at = timeStamp;
      say("double-tap", COUNTS_ONCE);
      return;
    }
    // A bounce must not answer the question that its first tap raised.
    if (before?.wasStopped && gap < QUICK_MS && (isByFinger() || detail > 1)) return;
    const fish = before?.wasStopped ? 1 : fishIn(gap, before);
    lastTap = { button, at: timeStamp, gap, wasPutBy: fish === 0, wasStopped: false };
    for (let each = 0; each < fish; each += 1) lastTap.wasStopped = !add(addedBy(button));
    say("double-tap", fish ? "" : COUNTS_ONCE);
  });
}

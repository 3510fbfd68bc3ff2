// Taps that count fish or redds: tells a bounce from a run.
import { say } from "./dom.js";
import { isByFinger, TREMOR_MS } from "./taps.js";

const QUICK_MS = 450;
const COUNTS_ONCE = "A double tap counts once. Tap again if there is another.";

let lastTap = null;

// Whether two gaps between taps are alike enough to be someone counting.
const isSteady = (gap, other) => Math.max(gap, other) <= 1.5 * Math.min(gap, other) + 150;

// A lone double tap is a bounce, and a steady run of quick taps is a run of fish. They start
// alike, so a quick second tap is put by, and is counted if a third keeps the rhythm.
function fishIn(gap, before) {
  if (!before || !isByFinger()) return 1;
  if (isSteady(gap, before.gap)) return before.wasPutBy ? 2 : 1;
  return gap < QUICK_MS ? 0 : 1;
}

// `add` is given the button, and returns false if it has a question or an error instead.
// `notice` is the id of the note that explains a double tap.
export function onCountingTap(parent, selector, notice, add) {
  parent.addEventListener("click", ({ target, timeStamp, detail }) => {
    const button = target.closest(selector);
    if (!button) return;
    const before = lastTap?.button === button ? lastTap : null;
    const gap = before ? timeStamp - before.at : Infinity;
    if (gap < TREMOR_MS && isByFinger() && !before.wasStopped) {
      before.at = timeStamp;
      say(notice, COUNTS_ONCE);
      return;
    }
    // A bounce must not answer the question that its first tap raised.
    if (before?.wasStopped && gap < QUICK_MS && (isByFinger() || detail > 1)) return;
    const fish = before?.wasStopped ? 1 : fishIn(gap, before);
    lastTap = { button, at: timeStamp, gap, wasPutBy: fish === 0, wasStopped: false };
    for (let each = 0; each < fish; each += 1) lastTap.wasStopped = !add(button);
    say(notice, fish ? "" : COUNTS_ONCE);
  });
}

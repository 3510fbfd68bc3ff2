// A gloved finger bounces. By its second touch the page may have moved, so that touch is dropped
// before it reaches whatever has come to lie there.
const BOUNCE_MS = 600;
const BOUNCE_PX = 40;
const TEXT_BOX = "input:not([type=radio]):not([type=checkbox])";
// A second tap on one of these is its own business: it selects a word, or counts a fish.
const TAKES_QUICK_TAPS = `${TEXT_BOX}, #tallies button, #counters .add`;

let lastTap = null;
let isBounce = false;
let isFinger = false;

// Whether the click in hand came from a finger, and not from a mouse or a key.
export const isByFinger = () => isFinger;

const controlOf = ({ target }) => target.closest(`button, summary, ${TEXT_BOX}`);

function bounces(event) {
  if (!lastTap || event.timeStamp - lastTap.at > BOUNCE_MS) return false;
  const control = controlOf(event);
  if (control && control === lastTap.control) return !control.matches(TAKES_QUICK_TAPS);
  return Math.hypot(event.clientX - lastTap.x, event.clientY - lastTap.y) <= BOUNCE_PX;
}

function onPointerDown(event) {
  isFinger = event.pointerType !== "mouse";
  isBounce = isFinger && bounces(event);
}

function isDoubleClick(event) {
  return !isFinger && event.detail > 1 && event.target.closest("button") && !event.target.closest(TAKES_QUICK_TAPS);
}

function onClick(event) {
  if (isBounce || isDoubleClick(event)) {
    event.preventDefault();
    event.stopPropagation();
    isBounce = false;
  } else if (event.detail > 0) {
    lastTap = isFinger ? { at: event.timeStamp, x: event.clientX, y: event.clientY, control: controlOf(event) } : null;
  }
}

// After typing, the next tap is meant, however soon it comes.
function forgetTap() {
  lastTap = null;
  isBounce = isFinger = false;
}

export function ignoreBounces() {
  const listen = (type, handle) => addEventListener(type, handle, { capture: true });
  listen("pointerdown", onPointerDown);
  listen("mousedown", (event) => isBounce && event.preventDefault()); // this is what moves the focus
  listen("click", onClick);
  listen("keydown", forgetTap);
  listen("input", ({ target }) => target.matches(`${TEXT_BOX}, select`) && forgetTap());
}

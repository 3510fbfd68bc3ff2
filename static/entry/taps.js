// A gloved finger bounces. By its second touch the page may have moved, so that touch is dropped
// before it reaches whatever has come to lie there.
const BOUNCE_MS = 600;
const BOUNCE_PX = 40;
// Nobody taps on purpose as fast as this, from one touch to the next, or from a lift to a touch.
export const TREMOR_MS = 120;
const SKIP_MS = 40;
const PAD_KEY = "#pad .key";
const TEXT_BOX = "input:not([type=radio]):not([type=checkbox])";
// A second tap on one of these is its own business: it selects a word, or counts a fish.
// In a field of the pad's, it would undo the first tap's selection.
const TAKES_QUICK_TAPS = `${TEXT_BOX}:not([data-pad]), #tallies button, #counters .add`;

let lastTap = null;
let isBounce = false;
let isFinger = false;

// Whether the click in hand came from a finger, and not from a mouse or a key.
export const isByFinger = () => isFinger;

// Whether the touch in hand is a bounce. The number pad's keys act on the touch, and not the click.
export const isBouncing = () => isBounce;

const controlOf = ({ target }) => target.closest(`button, summary, ${TEXT_BOX}`);

const tapOf = (event) => ({ at: event.timeStamp, x: event.clientX, y: event.clientY, control: controlOf(event) });
const isNearLastTap = (event) => Math.hypot(event.clientX - lastTap.x, event.clientY - lastTap.y) <= BOUNCE_PX;
const isTremor = ({ timeStamp }) => timeStamp - lastTap.at < TREMOR_MS || timeStamp - lastTap.liftedAt < SKIP_MS;

// 77 is two quick taps on one spot, and so is a bounce. Only the time between them tells which.
function isTyping(control) {
  const both = [control, lastTap.control];
  return both.every((each) => each?.closest("#pad")) && both.some((each) => each.matches(PAD_KEY));
}

function bounces(event) {
  if (!lastTap || event.timeStamp - (lastTap.liftedAt ?? lastTap.at) > BOUNCE_MS) return false;
  const control = controlOf(event);
  if (isTyping(control)) return isTremor(event) && (control === lastTap.control || isNearLastTap(event));
  if (control && control === lastTap.control) return !control.matches(TAKES_QUICK_TAPS);
  return isNearLastTap(event);
}

function onPointerDown(event) {
  isFinger = event.pointerType !== "mouse";
  isBounce = isFinger && bounces(event);
  if (isFinger && event.target.closest(PAD_KEY) && (!isBounce || isTyping(controlOf(event)))) lastTap = tapOf(event);
}

function onPointerUp({ timeStamp }) {
  if (lastTap?.control?.matches(PAD_KEY)) lastTap.liftedAt = timeStamp;
}

function isDoubleClick(event) {
  return !isFinger && event.detail > 1 && event.target.closest("button") && !event.target.closest(TAKES_QUICK_TAPS);
}

function onClick(event) {
  if (event.target.closest(PAD_KEY)) return;
  if (isBounce || isDoubleClick(event)) {
    event.preventDefault();
    event.stopPropagation();
    isBounce = false;
  } else if (event.detail > 0) {
    lastTap = isFinger ? tapOf(event) : null;
  }
}

const isFromPad = ({ target, isTrusted }) => !isTrusted && target.matches("[data-pad]");

// After typing on a keyboard, the next tap is meant, however soon it comes.
function forgetTap() {
  lastTap = null;
  isBounce = isFinger = false;
}

export function ignoreBounces() {
  const listen = (type, handle) => addEventListener(type, handle, { capture: true });
  listen("pointerdown", onPointerDown);
  listen("pointerup", onPointerUp);
  listen("mousedown", (event) => isBounce && event.preventDefault()); // this is what moves the focus
  listen("click", onClick);
  listen("keydown", forgetTap);
  listen("input", (event) => event.target.matches(`${TEXT_BOX}, select`) && !isFromPad(event) && forgetTap());
}

// Our own number pad. It has keys for gloves, and the page makes room for it.
//
// It takes over every input whose `inputmode` is "numeric" or "decimal", whenever that is made.
// A decimal one gets the point, and one whose `data-least` is below zero gets the minus.
// An ID that has no `inputmode` is mostly digits, so it gets the pad too, with a key for letters.
import { all, element, hasMouse } from "./dom.js";
import { isBouncing } from "./taps.js";

const NUMERIC_MODES = ["numeric", "decimal"];
const BARE_ID = ["tag", "sample", "label"].map((kind) => `input[data-kind=${kind}]:not([inputmode])`).join();
const MARGIN_PX = 6;

let field = null; // the input that the pad is open for
let isByTouch = !hasMouse();
let hasKeyboard = false;
let isMouseDown = false;
let scrolledFrom = null; // where the page was before the pad moved it
let leftValue = ""; // what the field held when the pad opened, or last typed in it
let touchedKey = null; // it has typed already, so its click must not

// The keys

function replaceText(text, start, end) {
  field.setRangeText(text, start, end, "end");
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

function type(character) {
  const { value, selectionStart: start, selectionEnd: end, maxLength } = field;
  const kept = value.slice(0, start) + value.slice(end);
  const isFull = maxLength >= 0 && kept.length >= maxLength;
  if (!isFull && !(character === "." && kept.includes("."))) replaceText(character, start, end);
}

function backspace() {
  const { selectionStart: start, selectionEnd: end } = field;
  if (end > 0) replaceText("", start === end ? start - 1 : start, end);
}

function changeSign() {
  const { value, selectionStart: start, selectionEnd: end } = field;
  const kept = value.slice(0, start) + value.slice(end);
  replaceText(kept.startsWith("-") ? kept.slice(1) : `-${kept}`, 0, value.length);
}

const isShown = (node) => node.offsetParent !== null && !node.closest("details:not([open])");

function nextField() {
  const fields = all("[data-pad]", field.form ?? document).filter((each) => each === field || isShown(each));
  return fields[fields.indexOf(field) + 1];
}

function moveOn() {
  const next = nextField();
  next?.focus({ preventScroll: true });
  next?.select();
}

// The system's keyboard comes up only as a field gains the focus. It stays until the field is left.
function useLetters() {
  const input = field;
  input.blur();
  input.inputMode = "text";
  input.focus();
  input.addEventListener("blur", () => (input.inputMode = "numeric"), { once: true });
}

// Not in the tab order: a keyboard has keys of its own.
function button(name, text, onclick) {
  const made = element("button", { type: "button", tabIndex: -1, onclick }, text);
  made.dataset.name = name;
  return made;
}

// A key types as the finger lands. A click would be lost to a finger that slid, or to a second thumb.
function key(name, text, act, label) {
  const press = () => {
    field.focus({ preventScroll: true });
    if (field.value !== leftValue) field.select(); // the page has filled it in since
    act();
    leftValue = field.value;
    navigator.vibrate?.(10);
    makeRoom();
  };
  const made = button(name, text, () => {
    if (touchedKey !== made) press(); // a screen reader gives only the click
    touchedKey = null;
  });
  made.className = "key";
  made.onpointerdown = () => {
    touchedKey = made;
    if (!isBouncing()) press();
  };
  if (label) made.setAttribute("aria-label", label);
  return made;
}

const digits = [..."1234567890"].map((digit) => key(digit, digit, () => type(digit)));
const point = key("point", ".", () => type("."), "Decimal point");
const minus = key("minus", "−", changeSign, "Minus");
const next = button("next", "Next", moveOn);
const letters = button("letters", "ABC", useLetters);
const done = button("done", "Done", () => /** @type {HTMLElement} */ (document.activeElement).blur());
const pad = element("section", { id: "pad", hidden: true }, ...digits, point, minus, letters, key("back", "⌫", backspace, "Backspace"), next, done);

// Making room

// How far down the page can be seen. On its side, a phone has the pad beside the form.
function floor() {
  const { top } = pad.getBoundingClientRect();
  return top > 0 ? top : innerHeight;
}

function barsHeight() {
  const bars = document.querySelector(".bars");
  return getComputedStyle(bars).position === "sticky" ? bars.offsetHeight : 0;
}

// The top and bottom of what should be seen: the field, and the form from there to its save buttons.
// Those stick to the screen, so their own place is found from what comes before them.
function wantedInView() {
  const { top, bottom } = (field.closest(".line, .field") ?? field).getBoundingClientRect();
  const dock = field.form?.querySelector(":scope > :is(.dock, .actions)");
  if (!dock) return { top, bottom };
  if (dock.compareDocumentPosition(field) & Node.DOCUMENT_POSITION_FOLLOWING) return { top: top - dock.offsetHeight, bottom };
  const parts = [...field.form.children];
  const before = parts.slice(0, parts.indexOf(dock)).map((part) => part.getBoundingClientRect().bottom);
  return { top, bottom: Math.max(...before) + dock.offsetHeight };
}

// If not all of that fits, the field goes just below the top bars.
function makeRoom() {
  document.documentElement.style.setProperty("--bars-height", `${barsHeight()}px`);
  const { top, bottom } = wantedInView();
  const distance = Math.min(top - barsHeight() - MARGIN_PX, Math.max(0, bottom + MARGIN_PX - floor()));
  if (distance > 0) scrolledFrom = scrolledFrom ?? scrollY;
  scrollBy(0, distance);
}

// For when a record is saved: the top of the form, with the next tag, must be seen again.
export function scrollBack() {
  setTimeout(() => {
    followFocus();
    if (scrolledFrom !== null && scrolledFrom < scrollY) scrollTo(0, scrolledFrom);
    scrolledFrom = null;
    if (field) makeRoom();
  });
}

// Opening and closing

function show(wanted) {
  field = wanted;
  pad.hidden = !field;
  document.documentElement.classList.toggle("has-pad", Boolean(field));
  if (!field) return;
  leftValue = field.value;
  point.hidden = field.dataset.pad !== "decimal";
  minus.hidden = !(Number(field.dataset.least) < 0);
  letters.hidden = !("letters" in field.dataset);
  next.hidden = !nextField();
  makeRoom();
}

function followFocus() {
  const focused = document.activeElement;
  if (isMouseDown || (field && pad.contains(focused))) return;
  const wanted = isByTouch && !hasKeyboard && focused.matches("[data-pad]") && isShown(focused) ? focused : null;
  if (wanted !== field) show(wanted);
}

// The save buttons move with the pad, so it waits until the tap in hand has reached its target.
const followSoon = () => setTimeout(followFocus);

// With `inputmode` "none", the system's keyboard stays down. Any other mode gives the input back.
function takeOverInputs() {
  for (const input of all(BARE_ID)) Object.assign(input, { inputMode: "numeric" }).dataset.letters = "";
  for (const input of all("input[inputmode]:not([inputmode=none])")) {
    if (NUMERIC_MODES.includes(input.inputMode)) {
      input.dataset.pad = input.inputMode;
      input.inputMode = "none";
    } else {
      delete input.dataset.pad;
    }
  }
  followSoon();
}

function onPointerDown({ pointerType }) {
  isByTouch = pointerType !== "mouse" || !hasMouse();
  hasKeyboard = false;
}

// A first tap selects the number, or 12 typed over a tally's 1 would be 112. A second places the cursor.
function selectOnArrival({ target }) {
  if (isByTouch && target !== field && target.matches("[data-pad]")) target.select();
}

function onKeyDown({ target }) {
  // The system's keyboard is down in such a field, so the key is a real one.
  if (target.matches("[data-pad]")) hasKeyboard = true;
  isMouseDown = false;
  followSoon();
}

export function startPad() {
  pad.setAttribute("aria-label", "Number pad");
  pad.onmousedown = (event) => event.preventDefault(); // the field keeps the focus
  pad.onclick = (event) => event.stopPropagation(); // a tap elsewhere on the page would end the typing
  pad.oncontextmenu = (event) => event.preventDefault(); // a slow press is still a press
  document.body.append(pad);
  takeOverInputs();
  new MutationObserver(takeOverInputs).observe(document.body, { subtree: true, childList: true, attributeFilter: ["inputmode"] });
  const listen = (type, handle) => addEventListener(type, handle, { capture: true });
  listen("pointerdown", onPointerDown);
  listen("click", selectOnArrival);
  listen("keydown", onKeyDown);
  listen("mousedown", () => (isMouseDown = true));
  listen("mouseup", () => (isMouseDown = false));
  for (const type of ["focusin", "focusout", "mouseup"]) listen(type, followSoon);
  addEventListener("resize", () => field && makeRoom());
}

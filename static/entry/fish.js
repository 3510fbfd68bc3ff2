// The form for the fish in hand, by touch or by keyboard.
import { check, nextTag, tagKey } from "./checks.js";
import { byId, element, fill } from "./dom.js";
import { lengthIn } from "./outbox.js";
import { currentPosition } from "./position.js";
import { counts } from "./storage.js";
import { showTallies } from "./tallies.js";

const form = byId("fish");
const { mode, tag } = form.elements;
const KEPT_BETWEEN_FISH = ["mode", "river_mile"];
const DEFAULT_ACTION = { tag: "tagged", recapture: "recaptured", chop: "chopped", tally: "chopped" };

let state; // kit, fish, period, records and place, from main.js
let touched = false; // whether anything has been entered for this fish
let typedTag = "";
let objections = null; // to the last attempt to save, shown until something changes

const toNumber = (text) => (/^\d+([.,]\d+)?$/.test(text) ? Number(text.replace(",", ".")) : NaN);
const allInputs = () => [...form.querySelectorAll("input[name]")];
const inputs = () => allInputs().filter((input) => input.name !== "mode" && !input.closest("#fish [hidden]") && (input.type !== "radio" || input.checked));
const hasMouse = () => matchMedia("(pointer: fine)").matches;

function read(action = DEFAULT_ACTION[mode.value]) {
  const given = inputs().map((input) => [input.name, input.value.trim()]).filter(([, value]) => value);
  const { length, count, river_mile, ...fields } = Object.fromEntries(given);
  if (length) fields.fork_length_mm = Math.round(toNumber(length) * (state.kit.length_unit === "cm" ? 100 : 10)) / 10;
  if (mode.value === "tally") fields.count = toNumber(count ?? "");
  if (river_mile) fields.river_mile = toNumber(river_mile);
  return { action, ...fields, ...currentPosition() };
}

function describe(known) {
  const traits = [{ F: "Female", M: "Male" }[known.sex], lengthIn(state.kit, known), { yes: "ad-clipped", no: "not clipped" }[known.ad_clip]];
  return [...traits, ...known.sightings.map((each) => `${each.action} in period ${each.period}`)].filter(Boolean).join(", ");
}

function update() {
  const irrelevant = { spawn_status: form.elements.sex.value !== "F", head_tag: form.elements.ad_clip.value !== "yes" };
  for (const part of form.querySelectorAll("[data-modes]")) {
    part.hidden = !part.dataset.modes.split(" ").includes(mode.value) || Boolean(irrelevant[part.dataset.field]);
  }
  const known = state.fish.get(tagKey(tag.value.trim()));
  byId("known").textContent = known ? describe(known) : "";
  const hint = ([level, text]) => element("li", { className: `notice ${level === "error" ? "error" : "warning"}` }, text);
  fill(byId("hints"), (objections ?? [...check(read(), state)]).map(hint));
}

function changed() {
  touched = true;
  objections = null;
  update();
}

export function show(next) {
  state = next;
  byId("unit").textContent = state.kit.length_unit;
  showTallies(state);
  update();
}

// This device's own string of tags, or else the one that the season has reached.
function lastTagPutOn() {
  const own = state.records.findLast((record) => counts(record) && record.fields.action === "tagged" && record.fields.tag);
  return own?.fields.tag ?? state.kit.fish.findLast(({ sightings }) => ["tagged", "released"].includes(sightings[0].action))?.tag;
}

// Ready for the next fish. `lastTag` is the last one put on, if this device has not stored it yet.
export function clear(lastTag) {
  for (const input of allInputs().filter(({ name }) => !KEPT_BETWEEN_FISH.includes(name))) {
    if (input.type === "radio") input.checked = input.defaultChecked;
    else input.value = input.defaultValue;
  }
  if (mode.value === "tag") tag.value = nextTag(lastTag ?? lastTagPutOn(), state.fish);
  [touched, typedTag, objections] = [false, "", null];
  update();
  // On a touch screen, a focused field raises the keyboard. Only a recapture wants that at once.
  if (mode.value === "recapture" || hasMouse()) focusAfter(null);
}

export function suggestAgain() {
  if (touched || mode.value !== "tag") return;
  tag.value = nextTag(lastTagPutOn(), state.fish);
  if (document.activeElement === tag) tag.select();
  update();
}

// A tag typed as new that turns out to be a recapture need not be typed again.
function switchMode() {
  const carried = mode.value === "recapture" ? typedTag : "";
  clear();
  if (carried) {
    tag.value = carried;
    changed();
  }
}

// The head tag's line appears late, and on a small screen would do so behind the dock.
function revealLastLine() {
  const last = [...form.querySelectorAll(":scope > .line:not([hidden])")].at(-1);
  scrollBy(0, Math.max(0, last.getBoundingClientRect().bottom - form.querySelector(".dock").getBoundingClientRect().top));
}

function focusAfter(input) {
  const stops = inputs().filter((each) => !each.closest("details:not([open])"));
  const next = stops[stops.findIndex((each) => each.name === input?.name) + 1];
  next?.focus();
  if (next && next.type !== "radio") next.select();
  return next;
}

function objectionsTo(fields) {
  const findings = [...check(fields, state)];
  if (["tag", "recapture"].includes(mode.value) && !fields.tag) findings.unshift(["error", "Type the tag number."]);
  if (mode.value === "chop" && !["sex", "fork_length_mm", "condition", "ad_clip"].some((name) => name in fields)) {
    findings.unshift(["error", "Record something about this fish, or use Tally."]);
  }
  const has = (wanted) => findings.some(([level]) => level === wanted);
  if (has("error")) return findings;
  if (objections) return null; // the crew has read them, and saves again
  if (has("clash")) return [...findings, ["clash", "If the tag is right, save again. The biologist will sort it out."]];
  // A stray tap on a cleared form must not save the suggested tag as a fish.
  if (mode.value === "tag" && !touched) return [["clash", `Nothing is entered for ${fields.tag}. To keep only its tag, save again.`]];
  return null;
}

// `save` resolves to whether the fish is on the device. If it is not, the form keeps it.
async function submit(fields, save) {
  objections = objectionsTo(fields);
  if (objections) return update();
  if (mode.value === "tally") {
    form.elements.count.value = "1";
    return save(fields); // every tap is a fish, however fast they come
  }
  const before = allInputs().map((input) => [input, input.value, input.checked]);
  const saved = save(fields);
  clear(fields.action === "tagged" ? fields.tag : undefined); // at once, so that no keystroke is lost
  if (await saved) return;
  for (const [input, value, checked] of before) Object.assign(input, { value, checked });
  changed();
}

function onEnter({ target, shiftKey }, save) {
  // A touch keyboard's Enter only puts the keyboard away: it cannot say released or chopped.
  const movesOn = mode.value === "tally" || (target.type !== "radio" && !hasMouse()) || target.name === "length" || (target === tag && mode.value === "tag");
  if (!movesOn) submit(read(shiftKey && mode.value === "recapture" ? "chopped" : undefined), save);
  else if (!focusAfter(target) && !hasMouse()) target.blur();
}

function onLetter(event) {
  const choice = [...form.elements[event.target.name]].find((input) => input.dataset.key === event.key.toLowerCase());
  if (!choice) return;
  event.preventDefault();
  choice.checked = true;
  choice.focus();
  changed();
  focusAfter(choice);
}

export function onSave(save) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!event.submitter.isDoubleTap) submit(read(event.submitter.value), save);
  });
  form.addEventListener("click", ({ target, detail }) => {
    const button = target.closest("button");
    if (button) button.isDoubleTap = detail > 1;
    if (button?.tally) submit({ ...read(), ...button.tally }, save);
  });
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches("input")) {
      event.preventDefault();
      if (!event.repeat) onEnter(event, save);
    } else if (event.target.type === "radio" && !event.altKey && !event.ctrlKey && !event.metaKey) {
      onLetter(event);
    }
  });
  document.addEventListener("keydown", (event) => {
    if (!event.altKey || event.ctrlKey || event.repeat || form.hidden) return;
    const wanted = mode[event.code.match(/^Digit([1-4])$/)?.[1] - 1];
    if (!wanted && event.code !== "KeyZ") return;
    event.preventDefault();
    if (wanted?.checked) focusAfter(null);
    else (wanted ?? form.querySelector("#undo:not([hidden])"))?.click();
  });
  form.addEventListener("input", ({ target }) => {
    if (target === tag) typedTag = tag.value;
    if (target.name === "mode") switchMode();
    else changed();
    if (target.name === "ad_clip") revealLastLine();
  });
  byId("letters").addEventListener("click", ({ target }) => {
    tag.inputMode = tag.inputMode === "numeric" ? "text" : "numeric";
    target.ariaPressed = String(tag.inputMode === "text");
    tag.focus();
  });
}

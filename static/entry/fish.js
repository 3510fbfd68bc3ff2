// The form for the fish in hand, by touch or by keyboard.
import { check, nextTag, tagKey } from "./checks.js";
import { byId, element } from "./dom.js";
import { counts } from "./storage.js";

const form = byId("fish");
const { mode, tag } = form.elements;
const KEPT_BETWEEN_FISH = ["mode", "river_mile"];
const DEFAULT_ACTION = { tag: "tagged", recapture: "recaptured", chop: "chopped", tally: "chopped" };

let state; // kit, fish, period, records and place, from main.js
let position = null;
let insisted = "";

const toNumber = (text) => (/^\d+([.,]\d+)?$/.test(text) ? Number(text.replace(",", ".")) : NaN);
const inputs = () => [...form.querySelectorAll("input[name]")].filter((input) => !input.closest("#fish [hidden]"));

function read(action = DEFAULT_ACTION[mode.value]) {
  const given = inputs().filter((input) => input.value.trim() && input.name !== "mode" && (input.type !== "radio" || input.checked));
  const { length, count, river_mile, ...fields } = Object.fromEntries(given.map((input) => [input.name, input.value.trim()]));
  if (length) fields.fork_length_mm = Math.round(toNumber(length) * (state.kit.length_unit === "cm" ? 100 : 10)) / 10;
  if (mode.value === "tally") fields.count = toNumber(count ?? "");
  if (river_mile) fields.river_mile = toNumber(river_mile);
  const isRecent = position && Date.now() - position.timestamp < 60_000;
  const gps = isRecent ? { latitude: position.coords.latitude, longitude: position.coords.longitude } : {};
  return { action, ...fields, ...gps };
}

function showHints(findings) {
  const hints = findings.map(([level, text]) => element("li", { className: `notice ${level === "warning" ? "warning" : "error"}` }, text));
  byId("hints").replaceChildren(...hints);
}

function describe(known) {
  const divisor = state.kit.length_unit === "cm" ? 10 : 1;
  const length = known.fork_length_mm && `${known.fork_length_mm / divisor} ${state.kit.length_unit}`;
  const traits = [{ F: "Female", M: "Male" }[known.sex], length, { yes: "ad-clipped", no: "not clipped" }[known.ad_clip]];
  return [...traits, ...known.sightings.map((each) => `${each.action} in period ${each.period}`)].filter(Boolean).join(", ");
}

function update() {
  const { sex, ad_clip } = form.elements;
  const irrelevant = { spawn_status: sex.value === "M", head_tag: ad_clip.value === "no" || (!ad_clip.value && !state.kit.collects_heads) };
  for (const part of form.querySelectorAll("[data-modes]")) {
    part.hidden = !part.dataset.modes.split(" ").includes(mode.value) || Boolean(irrelevant[part.dataset.field]);
  }
  const known = state.fish.get(tagKey(tag.value.trim()));
  byId("known").textContent = known ? describe(known) : "";
  showHints([...check(read(), state)]);
}

function showTallies() {
  const here = state.records.filter((record) => counts(record) && record.fields.count && ["date", "reach"].every((name) => record.fields[name] === state.place?.[name]));
  const total = (matches) => String(here.filter(({ fields }) => matches(fields)).reduce((sum, { fields }) => sum + fields.count, 0));
  for (const button of form.querySelectorAll("[data-clip]")) {
    button.lastChild.textContent = total((fields) => !fields.colour && (fields.ad_clip ?? "") === button.dataset.clip);
  }
  const coloured = state.kit.periods.filter((period) => period.tag_colour && period.number <= state.period).reverse();
  byId("colours").replaceChildren(
    ...coloured.map(({ number, tag_colour: colour }) => {
      const fields = number === state.period ? { action: "tagged", colour } : { action: "chopped", colour, tagged_in: number };
      const sum = total((each) => each.colour === colour && each.tagged_in === fields.tagged_in);
      const label = fields.tagged_in === undefined ? `Tagged ${colour}` : `Recovered ${colour} (period ${number})`;
      return element("button", { type: "button", tally: fields }, label, element("b", {}, sum));
    }),
  );
}

export function show(next) {
  state = next;
  byId("unit").textContent = state.kit.length_unit;
  showTallies();
  update();
}

// Ready for the next fish. `lastTag` is the last one put on, if this device does not know it yet.
export function clear(lastTag) {
  for (const input of form.querySelectorAll("input[name]")) {
    if (KEPT_BETWEEN_FISH.includes(input.name)) continue;
    if (input.type === "radio") input.checked = input.defaultChecked;
    else input.value = input.defaultValue;
  }
  const last = lastTag ?? state.records.findLast((record) => counts(record) && record.fields.action === "tagged" && record.fields.tag)?.fields.tag;
  if (mode.value === "tag") tag.value = nextTag(last, state.fish);
  insisted = "";
  update();
  // On a touch screen, a focused field raises the keyboard. Only a recapture wants that at once.
  if (mode.value === "recapture" || matchMedia("(pointer: fine)").matches) focusAfter(null);
}

function focusAfter(input) {
  const stops = inputs().filter((each) => each.name !== "mode" && !each.closest("details:not([open])") && (each.type !== "radio" || each.checked));
  const next = stops[stops.findIndex((each) => each.name === input?.name) + 1];
  next?.focus();
  if (next && next.type !== "radio") next.select();
}

function problemsWith(fields) {
  const findings = [...check(fields, state)];
  if (["tag", "recapture"].includes(mode.value) && !fields.tag) findings.unshift(["error", "Type the tag number."]);
  if (mode.value === "chop" && !["sex", "fork_length_mm", "condition", "ad_clip"].some((name) => name in fields)) {
    findings.unshift(["error", "Record something about this fish, or use Tally."]);
  }
  const clash = findings.some(([level]) => level === "clash") && insisted !== fields.tag;
  if (clash) findings.push(["error", "If the tag is right, save again. The biologist will sort it out."]);
  insisted = fields.tag;
  return clash || findings.some(([level]) => level === "error") ? findings : null;
}

function watchPosition() {
  let watch = null;
  byId("gps").addEventListener("change", ({ target }) => {
    const report = (found, text) => {
      position = found;
      byId("fix").textContent = text;
    };
    navigator.geolocation.clearWatch(watch);
    report(null, target.checked ? "(looking)" : "");
    if (!target.checked) return;
    const found = (fix) => report(fix, `(within ${Math.round(fix.coords.accuracy)} m)`);
    watch = navigator.geolocation.watchPosition(found, () => report(null, "(no position)"), { enableHighAccuracy: true });
  });
}

// `save` resolves to whether the fish is on the device. If it is not, the form keeps it.
export function onSave(save) {
  async function submit(fields) {
    const problems = problemsWith(fields);
    if (problems) return showHints(problems);
    if (mode.value === "tally") {
      form.elements.count.value = "1";
      return save(fields); // every tap is a fish, however fast they come
    }
    const before = [...form.querySelectorAll("input[name]")].map((input) => [input, input.value, input.checked]);
    const saved = save(fields);
    clear(fields.action === "tagged" ? fields.tag : undefined); // at once, so that no keystroke is lost
    if (!(await saved)) for (const [input, value, checked] of before) Object.assign(input, { value, checked });
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    // A second tap on a cleared form must not save the suggested tag as a fish.
    if (event.submitter.taps !== 2) submit(read(event.submitter.value));
  });
  form.addEventListener("click", ({ target, detail }) => {
    const button = target.closest("button");
    if (button) button.taps = Math.min(detail, 2);
    if (button?.dataset.clip !== undefined) submit({ ...read(), ...(button.dataset.clip && { ad_clip: button.dataset.clip }) });
    if (button?.tally) submit({ ...read(), ...button.tally });
  });
  form.addEventListener("keydown", (event) => {
    const { target, key } = event;
    if (key === "Enter" && target.matches("input")) {
      event.preventDefault();
      if (event.repeat) return;
      if (mode.value === "tally" || (mode.value === "tag" && target === tag && !form.elements.sex.value)) focusAfter(target);
      else submit(read(event.shiftKey && mode.value === "recapture" ? "chopped" : undefined));
    } else if (target.type === "radio" && !event.altKey && !event.ctrlKey && !event.metaKey) {
      const choice = [...form.elements[target.name]].find((input) => input.dataset.key === key.toLowerCase());
      if (!choice) return;
      event.preventDefault();
      choice.checked = true;
      choice.focus();
      update();
      focusAfter(choice);
    }
  });
  form.addEventListener("input", ({ target }) => (target.name === "mode" ? clear() : update()));
  byId("letters").addEventListener("click", ({ target }) => {
    tag.inputMode = tag.inputMode === "numeric" ? "text" : "numeric";
    target.ariaPressed = String(tag.inputMode === "text");
    tag.focus();
  });
  watchPosition();
}

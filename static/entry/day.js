// What this device has for a day, by reach: to be read before the crew leaves the river.
import { isMine } from "./account.js";
import { byId, element, fill } from "./dom.js";
import { allKinds, kindName } from "./kinds.js";
import { beginMove } from "./moving.js";
import { counts, isRefused, isSurvey, isUnsent } from "./records.js";
import { describeCounts, describeWho, plural } from "./words.js";

const panel = byId("day");
const chooser = byId("day-shown");

let view; // from main.js
let chosenDay = null; // until the panel is folded

const sumOf = (records, amount) => records.reduce((sum, { fields }) => sum + amount(fields), 0);
const inWords = (pairs) => pairs.filter(([count]) => count).map(([count, words]) => `${count.toLocaleString("en")} ${words}`).join(", ");

function carcassTotals(records) {
  const fish = records.filter((record) => !isSurvey(record));
  const total = (isOne) => sumOf(fish, (fields) => (isOne(fields) ? (fields.count ?? 1) : 0));
  const isRecapture = ({ action, tag, colour }) => action !== "tagged" && Boolean(tag || colour);
  const words = inWords([
    [total(({ action }) => action === "tagged"), "tagged"],
    [total((fields) => isRecapture(fields) && fields.action !== "chopped"), "recaptured and released"],
    [total((fields) => isRecapture(fields) && fields.action === "chopped"), "recaptured and chopped"],
    [total((fields) => fields.action === "chopped" && !isRecapture(fields)), "chopped with no tag"],
  ]);
  return words || "surveyed, no fish";
}

function reddTotals(records) {
  const total = (isOne) => sumOf(records, (fields) => Number(isOne(fields)));
  const [isNew, isDig] = view.kit.first_visits.map((code) => ({ status }) => status === code);
  const digs = total(isDig);
  return inWords([[total(isNew), "new"], [records.length - total(isNew) - digs, "revisited"], [digs, digs === 1 ? "test dig" : "test digs"]]);
}

function totals(kind, records) {
  if (kind.form === "fish") return carcassTotals(records);
  if (kind.form === "redd") return reddTotals(records);
  return records.map(({ fields }) => [describeCounts(kind, fields), describeWho(kind, fields)].filter(Boolean).join(", ")).join("; ");
}

const ofKind = (records, { kind }) => records.filter(({ fields }) => kindName(fields) === kind);
const kindsIn = (records) => allKinds(view.kit).filter((kind) => ofKind(records, kind).length);
const line = (name, text) => element("p", {}, element("b", {}, `${name}: `), text);

function badges(records) {
  const count = (isOne) => records.filter(isOne).length;
  const found = [
    ["waiting", count((record) => isUnsent(record) && !isRefused(record)), "waiting"],
    ["refused", count(isRefused), "not accepted"],
    ["held", count(({ state }) => state === "held"), "with the biologist"],
  ].filter(([, number]) => number);
  const badge = (name, text) => element("span", { className: `badge ${name}` }, text);
  return found.length ? found.map(([name, number, words]) => badge(name, `${number} ${words}`)) : [badge("saved", "Sent")];
}

function reachRow(date, reach, records) {
  const name = reach || "No reach";
  const lines = kindsIn(records).map((kind) => line(kind.label, totals(kind, ofKind(records, kind))));
  const move = element("button", { type: "button", onclick: () => beginMove({ date, reach }) }, "Move");
  move.setAttribute("aria-label", `Move ${name}, ${date}`);
  const text = element("div", {}, element("h2", {}, `${name} `, ...badges(records)), ...lines);
  return element("li", {}, text, records.some((record) => isMine(record, view.user)) ? move : "");
}

// For each kind of work that was done that day, the reaches that this device has nothing for.
function gaps(records) {
  return kindsIn(records).flatMap((kind) => {
    const done = ofKind(records, kind).map(({ fields }) => fields.reach);
    const left = kind.reaches.map(({ code }) => code).filter((code) => !done.includes(code));
    return left.length ? [line(kind.label, `nothing for ${left.join(", ")}`)] : [];
  });
}

export function showDay(next) {
  view = next;
  if (!panel.open) return;
  const counted = view.records.filter(counts);
  const days = [...new Set(counted.map(({ fields }) => fields.date))].sort().reverse();
  const date = [chosenDay, view.place?.date, days[0]].find((day) => days.includes(day));
  fill(chooser, days.map((day) => element("option", { value: day }, day)));
  chooser.value = date ?? "";
  const records = counted.filter(({ fields }) => fields.date === date);
  const inOrder = [...kindsIn(records).flatMap(({ reaches }) => reaches.map(({ code }) => code)), ...records.map(({ fields }) => fields.reach ?? "")];
  const rows = [...new Set(inOrder)].map((reach) => [reach, records.filter(({ fields }) => (fields.reach ?? "") === reach)]);
  fill(byId("day-reaches"), rows.filter(([, here]) => here.length).map(([reach, here]) => reachRow(date, reach, here)));
  fill(byId("day-gaps"), gaps(records));
  byId("day-choice").hidden = !days.length;
  byId("day-count").textContent = days.length ? `${plural(records.length, "record")} on this device.` : "Nothing has been entered on this device yet.";
}

export function startDay() {
  panel.addEventListener("toggle", () => {
    chosenDay = null;
    showDay(view);
  });
  chooser.addEventListener("change", () => {
    chosenDay = chooser.value;
    showDay(view);
  });
  byId("move-day").addEventListener("click", () => beginMove({ date: chooser.value }));
}

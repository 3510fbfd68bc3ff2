// Moves a survey, or a whole day, to the right date or reach.
//
// A move corrects each of the records, so it is as safe as any correction. The server clears up the
// survey that they leave: see surveys/devices/moving.py.
import { isMine } from "./account.js";
import { error } from "./checks.js";
import { drawControls, putTexts, readControls, showFindings } from "./controls.js";
import { all, byId, element, fill, setText } from "./dom.js";
import { hasReach, isCarcass, kindOf, rivalOf } from "./kinds.js";
import { periodNumber } from "./places.js";
import { counts, isUndone, withChanges } from "./records.js";
import { describePlace, describeRecord, describeWho, plural } from "./words.js";

const form = byId("move");
const box = byId("move-to");

let view; // from main.js
let actions; // move, from main.js
let from = null; // a date, and a reach unless the whole day is moving
let texts = {};
let leftBehind = new Set(); // the groups that the crew has unticked

const isWholeDay = () => from.reach === undefined;

// One kind of work by one crew or observer.
function groupOf({ fields }) {
  const kind = kindOf(view.kit, fields);
  return [kind.label, describeWho(kind, fields), fields.crew].filter(Boolean).join(", ");
}

// An undone record goes along, so that Redo puts it in the right place.
function recordsThere() {
  const isThere = ({ date, reach = "" }) => date === from.date && (isWholeDay() || reach === from.reach);
  return view.records.filter((record) => isThere(record.fields) && kindOf(view.kit, record.fields) && (counts(record) || isUndone(record)));
}

const mine = () => recordsThere().filter((record) => isMine(record, view.user));
const chosen = () => mine().filter((record) => !leftBehind.has(groupOf(record)));

function controlsFor(records) {
  const reaches = new Map(records.flatMap(({ fields }) => kindOf(view.kit, fields).reaches.map(({ code }) => [code, code])));
  const periods = view.kit.periods.map(({ number }) => [String(number), `Period ${number}`]);
  return [
    { name: "date", label: "Right date", type: "date", needed: true },
    ...(isWholeDay() || !reaches.size ? [] : [{ name: "reach", label: "Right reach", choices: [...reaches], needed: true, asList: true }]),
    ...(records.some(({ fields }) => isCarcass(fields)) ? [{ name: "period", label: "Its period", choices: periods, blank: "By date", asList: true }] : []),
  ];
}

/** @param {{ date?: string, reach?: string, period?: number }} place */
function movedTo({ date, reach, period }) {
  return (fields) => withChanges(fields, { date, ...(reach ? { reach } : {}), ...(isCarcass(fields) ? { period } : {}) });
}

function* objections(records, to) {
  const { kit } = view;
  const staying = view.records.filter((record) => counts(record) && !records.includes(record));
  for (const record of records.filter(counts)) {
    const [kind, fields] = [kindOf(kit, record.fields), movedTo(to)(record.fields)];
    if (to.reach && !hasReach(kind, to.reach)) yield `${to.reach} is not a reach for ${kind.label.toLowerCase()}. Untick them, and move them by themselves.`;
    if (isCarcass(fields) && Number.isNaN(periodNumber(kit, fields))) yield `${to.date} is in none of the season's periods. Check it, or choose its period.`;
    const rival = rivalOf(kit, staying, fields, record.order);
    if (rival) yield `This device has “${describeRecord(kit, rival.fields)}” there already. Move, correct or undo that first.`;
  }
}

function findingsFor(records) {
  const { fields: to, errors } = readControls(view.kit, box);
  return errors.length ? errors : [...new Set(objections(records, to))].map((message) => error("cannot-move", message));
}

function groupBox(group, number) {
  const input = element("input", { type: "checkbox", value: group, defaultChecked: !leftBehind.has(group) });
  return element("label", {}, input, ` ${group}: ${plural(number, "record")}`);
}

export function showMove(next) {
  view = next;
  if (from && !mine().some(counts)) from = null;
  form.hidden = !from;
  if (!from) return [drawControls(box, []), fill(byId("move-what"), [])];
  const groups = mine().filter(counts).map(groupOf);
  const others = recordsThere().filter(counts).length - groups.length;
  const moving = chosen().filter(counts).length;
  setText(byId("move-title"), `Move ${isWholeDay() ? "all of " : ""}${describePlace(from)}`);
  fill(byId("move-what"), [...new Set(groups)].map((group) => groupBox(group, groups.filter((each) => each === group).length)));
  setText(byId("move-others"), others ? `Someone else entered ${others} more on this device, which only they can move.` : "");
  drawControls(box, controlsFor(mine()));
  putTexts(box, texts);
  showFindings(byId("move-hints"), isUnchanged() ? [] : findingsFor(chosen()));
  setText(byId("do-move"), `Move ${plural(moving, "record")}`);
  byId("do-move").disabled = !moving || isUnchanged();
}

function isUnchanged() {
  const move = movedTo(readControls(view.kit, box).fields);
  return chosen().every(({ fields }) => JSON.stringify(move(fields)) === JSON.stringify(fields));
}

export function beginMove(place) {
  from = place;
  leftBehind = new Set();
  texts = { ...place, period: mine().find(({ fields }) => fields.period)?.fields.period };
  showMove(view);
  form.scrollIntoView({ block: "center" });
}

function close() {
  from = null;
  showMove(view);
}

async function submit() {
  const records = chosen();
  if (isUnchanged() || findingsFor(records).length) return;
  const [left, to] = [from, readControls(view.kit, box).fields];
  close();
  await actions.move(records, movedTo(to), left, to);
}

export function startMoving(given) {
  actions = given;
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
  });
  form.addEventListener("input", ({ target }) => {
    if (target.name) texts = { ...texts, ...(target.name === "date" ? { period: "" } : {}), [target.name]: target.value };
    leftBehind = new Set(all("#move-what input:not(:checked)").map(({ value }) => value));
    showMove(view);
  });
  byId("cancel-move").addEventListener("click", close);
}

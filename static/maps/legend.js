// The legend, which is also the filter, and the sentence that says what is shown and what cannot be.
import { colourOf, sign } from "./signs.js";

const KINDS = { carcasses: ["carcass", "carcasses"], redds: ["redd", "redds"] };
const GREY = "#7d8f94";
const form = document.getElementById("legend");
const every = document.getElementById("every-period");

const figure = (count) => count.toLocaleString("en-GB");
const sum = (counts) => counts.reduce((total, count) => total + count, 0);
const boxes = (name) => [...form.querySelectorAll(`[name=${name}]`)];
const ticked = (name) => boxes(name).filter((box) => box.checked).map((box) => box.value);
const hasAny = (counts) => Object.values(counts).some(sum);

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

function row(data, kinds, { label, dates }, period) {
  const box = element("input", { type: "checkbox", name: "period", value: period, checked: true });
  const swatch = sign({ colour: colourOf(period, data.periods.length), isRedd: !kinds.includes("carcasses") });
  swatch.setAttribute("aria-hidden", "true");
  const heading = element("th", { scope: "row" }, element("label", {}, box, swatch, label, element("small", {}, dates)));
  const counts = kinds.map((kind) => data.counts[kind].by_position[period] + data.counts[kind].by_mile[period]);
  return element("tr", {}, heading, ...counts.map((count) => element("td", {}, figure(count))));
}

function sentence(kind, counts, periods) {
  const [byPosition, byMile, unplaced] = [counts.by_position, counts.by_mile, counts.unplaced].map((each) => sum(periods.map((period) => each[period])));
  const shown = byPosition + byMile;
  const hollow = byMile ? `, ${figure(byMile)} by river mile alone` : "";
  const lacking = unplaced ? ` ${figure(unplaced)} ${shown ? "more " : ""}${unplaced === 1 ? "has" : "have"} no position.` : "";
  return `${figure(shown)} ${KINDS[kind][shown === 1 ? 0 : 1]} on the map${hollow}.${lacking}`;
}

// `changed` is given a test of whether a point is shown, and the words for what is.
export function startLegend(data, changed) {
  const kinds = Object.keys(KINDS).filter((kind) => hasAny(data.counts[kind]));
  for (const heading of form.querySelectorAll("[data-kind]")) heading.hidden = !kinds.includes(heading.dataset.kind);
  for (const box of boxes("kind")) box.parentElement.hidden = !kinds.includes(box.value);
  for (const canvas of form.getElementsByTagName("canvas")) {
    sign({ colour: GREY, isRedd: canvas.dataset.sign === "redds", isHollow: canvas.dataset.sign === "hollow" }, 2, canvas);
  }
  document.getElementById("by-mile").hidden = !kinds.some((kind) => sum(data.counts[kind].by_mile));
  form.querySelector("tbody").append(...data.periods.map((period, index) => row(data, kinds, period, index)));
  form.hidden = !kinds.length;

  function report() {
    const [periods, chosen] = [ticked("period").map(Number), ticked("kind").filter((kind) => kinds.includes(kind))];
    every.checked = periods.length === data.periods.length;
    every.indeterminate = !every.checked && periods.length > 0;
    const [shown, hasRedds, hasCarcasses] = [new Set(periods), chosen.includes("redds"), chosen.includes("carcasses")];
    const words = chosen.map((kind) => sentence(kind, data.counts[kind], periods)).join(" ");
    const none = kinds.length ? "Nothing is chosen." : "The season has no carcasses or single redds yet.";
    changed((point) => shown.has(point.period) && (point.isRedd ? hasRedds : hasCarcasses), words || none);
  }

  form.addEventListener("change", ({ target }) => {
    if (target === every) for (const box of boxes("period")) box.checked = every.checked;
    report();
  });
  report();
}

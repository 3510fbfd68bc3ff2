// Which survey the fish belong to: date, reach, period, crew and conditions.
import { periodOf } from "./checks.js";
import { byId, element, fill } from "./dom.js";

const form = byId("survey");
const PLACE = ["date", "reach", "period", "crew"];

export function today() {
  const now = new Date();
  return new Date(now - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

export const placeOf = (fields) => Object.fromEntries(PLACE.filter((name) => fields[name]).map((name) => [name, fields[name]]));
export const withoutPlace = (fields) => Object.fromEntries(Object.entries(fields).filter(([name]) => !PLACE.includes(name)));
export const periodNumber = (kit, survey) => Number(survey.period ?? periodOf(kit, survey.date)?.number);

export function offerChoices(kit) {
  const offer = (select, blank, options) => {
    const chosen = select.value;
    fill(select, [["", blank], ...options].map(([value, text]) => element("option", { value }, text)));
    select.value = options.some(([value]) => String(value) === chosen) ? chosen : "";
  };
  const { reach, period } = form.elements;
  offer(reach, kit.reaches.length ? "Choose…" : "None are set up", kit.reaches.map(({ code, name }) => [code, name ? `${code}: ${name}` : code]));
  offer(period, "By date", kit.periods.map(({ number }) => [number, `Period ${number}`]));
  reach.required = kit.reaches.length > 0;
}

// Yesterday's survey is never carried over unasked.
export function restore(saved) {
  const current = saved?.setOn === today() ? saved.survey : null;
  form.reset();
  for (const [name, value] of Object.entries(current ?? { date: today(), crew: saved?.survey.crew ?? "" })) {
    form.elements[name].value = value;
  }
  return current;
}

export function show(kit, survey) {
  const number = survey && periodNumber(kit, survey);
  const rate = kit.periods.find((each) => each.number === number)?.sampling_rate;
  const period = Number.isNaN(number) ? "outside the season's periods: check the date" : `period ${number}`;
  const parts = survey ? [survey.reach, survey.date, period, rate > 1 && `sample 1 in ${rate}`, survey.crew] : ["Choose the survey"];
  byId("survey-summary").textContent = parts.filter(Boolean).join(" · ");
  byId("fish").hidden = !survey;
  if (!survey) byId("survey-panel").open = true;
}

export function onChosen(chosen) {
  form.addEventListener("change", ({ target }) => {
    // Until the change is confirmed, a fish would go to the old survey.
    if (PLACE.includes(target.name)) byId("fish").hidden = true;
    if (["date", "reach"].includes(target.name)) {
      for (const input of form.querySelectorAll(":scope > details input")) input.value = "";
    }
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const survey = Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, value.trim()]).filter(([, value]) => value));
    byId("survey-panel").open = event.submitter?.value === "none";
    chosen(survey, event.submitter?.value === "none");
  });
}

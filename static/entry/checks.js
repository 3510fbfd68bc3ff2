// The cheap checks, while the fish is still in hand. The server runs them all again: see surveys/checks.
import { counts, isUnsent } from "./storage.js";

export const tagKey = (tag) => (/^\d+$/.test(tag) ? tag.replace(/^0+(?=\d)/, "") : tag.toUpperCase());

export function periodOf(kit, date) {
  return kit.periods.find((period) => period.start_date <= date && date <= period.end_date);
}

// What the server knew when the kit was fetched, and what this device has entered since.
export function knownFish(kit, records) {
  const fish = new Map(kit.fish.map((each) => [tagKey(each.tag), { ...each, sightings: [...each.sightings] }]));
  const isNews = (record) => isUnsent(record) || record.sentAt >= kit.askedAt;
  for (const record of records.filter((each) => each.fields.tag && isNews(each))) {
    const { tag, action, sex, ad_clip, fork_length_mm, date } = record.fields;
    const period = Number(record.fields.period ?? periodOf(kit, date)?.number);
    const known = fish.get(tagKey(tag)) ?? { tag, sightings: [] };
    const inKit = known.sightings.findIndex((s) => !s.local && s.period === period && s.action === action);
    if (counts(record) && inKit < 0) known.sightings.push({ period, action, local: true });
    if (counts(record) && action === "tagged" && !known.sex) Object.assign(known, { sex, ad_clip, fork_length_mm });
    if (!counts(record) && inKit >= 0 && record.wasSaved) known.sightings.splice(inKit, 1);
    if (known.sightings.length) fish.set(tagKey(tag), known);
    else fish.delete(tagKey(tag));
  }
  return fish;
}

export function nextTag(last, fish) {
  const [, prefix, digits] = last?.match(/^(.*?)(\d{1,15})$/) ?? [];
  if (!digits) return "";
  for (let number = Number(digits) + 1; ; number += 1) {
    const tag = prefix + String(number).padStart(digits.length, "0");
    if (!fish.has(tagKey(tag))) return tag;
  }
}

// "error" cannot be saved. "clash" needs a second tap, and goes to the biologist. "warning" informs.
export function* check(fields, { kit, fish, period }) {
  const { tag, action, fork_length_mm: length } = fields;
  const sightings = fish.get(tagKey(tag ?? ""))?.sightings ?? [];
  const tagging = sightings.find((each) => ["tagged", "released"].includes(each.action));
  if (tag && !/^[\p{L}\p{N}]/u.test(tag)) yield ["error", "A tag starts with a letter or a digit."];
  if (Number.isNaN(period)) yield ["warning", "The survey's date is in none of the season's periods. Check it."];
  if (/^0+$/.test(tag)) yield ["error", "0 is not a tag number."];
  if (tag && /^(?=.*\d)(?=.*O)[\dO]+$|^[A-Z]*\d+O[\dO]*$/i.test(tag)) yield ["warning", "The tag has the letter O. Is it a zero?"];
  if (tag && action === "tagged" && tagging) {
    yield ["clash", `Tag ${tag} is on another fish already, from period ${tagging.period}. Is this a recapture?`];
  } else if (tag && action !== "tagged") {
    if (!tagging) yield ["warning", "This device does not know this tag. Read it again; its tagging may just not be uploaded yet."];
    if (tagging?.period > period) yield ["warning", `This tag was not put on until period ${tagging.period}.`];
    if (sightings.some((each) => each.action === "chopped" && each.period <= period)) yield ["warning", "This fish was chopped already."];
    if (sightings.some((each) => each.period === period)) yield ["warning", "This fish has been seen already in this period."];
  }
  if (length !== undefined && !(length > 0 && length <= 2000)) {
    yield ["error", `That is not a possible fork length in ${kit.length_unit}.`];
  } else if (length < kit.shortest_mm || length > kit.longest_mm) {
    yield ["warning", `That is an unusual length in ${kit.length_unit}. Measure again.`];
  }
  if (fields.river_mile !== undefined && !(fields.river_mile <= 5000)) yield ["error", "That is not a possible river mile."];
  if (fields.count !== undefined && !(Number.isInteger(fields.count) && fields.count > 0)) yield ["error", "The count must be a whole number."];
  if (kit.collects_heads && fields.ad_clip === "yes" && !fields.head_tag && !fields.count) yield ["warning", "An ad-clipped fish needs a head tag."];
}

// The tagged fish that this device knows of, and the tag that comes next.
import { periodNumber } from "./places.js";
import { counts, isUnsent } from "./records.js";
import { tagKey } from "./values.js";

// In a sheet that says only "not chopped", a tag's first sighting is its tagging.
export const isTagging = ({ action }) => action === "tagged" || action === "released";

// By tag key: what the server knew when the kit was fetched, and what this device has entered since.
export function knownFish(kit, records) {
  const fish = new Map(kit.fish.map((each) => [tagKey(each.tag), { ...each, sightings: [...each.sightings] }]));
  const isNews = (record) => isUnsent(record) || record.sentAt >= kit.askedAt;
  for (const record of records.filter((each) => each.fields.tag && isNews(each))) {
    // The kit may still show a corrected record as it was.
    const replaced = (record.formerly ?? []).map((fields) => ({ fields, state: "withdrawn", wasSaved: true }));
    for (const version of [...replaced, record]) {
      const key = tagKey(version.fields.tag);
      const known = withRecord(fish.get(key) ?? { sightings: [] }, version, periodNumber(kit, version.fields));
      if (known.sightings.length) fish.set(key, known);
      else fish.delete(key);
    }
  }
  return fish;
}

function withRecord(known, record, period) {
  const { action } = record.fields;
  const inKit = known.sightings.find((each) => !each.isLocal && each.period === period && each.action === action);
  if (!counts(record)) {
    return { ...known, sightings: known.sightings.filter((each) => each !== inKit || !record.wasSaved) };
  }
  const describesFish = !known.sightings.length || (action === "tagged" && !known.sightings.some(isTagging));
  const sightings = inKit ? known.sightings : [...known.sightings, { period, action, isLocal: true }];
  return { ...known, ...(describesFish ? record.fields : {}), sightings };
}

// This device's own string of tags, or else the one that the season has reached.
export function lastTagPutOn(kit, records) {
  const own = records.filter((record) => counts(record) && record.fields.action === "tagged" && record.fields.tag).pop();
  return own?.fields.tag ?? kit.fish.filter(({ sightings }) => isTagging(sightings[0])).pop()?.tag;
}

export function nextTag(last, fish) {
  const [, prefix, digits] = last?.match(/^(.*?)(\d{1,15})$/) ?? [];
  if (!digits) return "";
  for (let number = Number(digits) + 1; ; number += 1) {
    const tag = prefix + String(number).padStart(digits.length, "0");
    if (!fish.has(tagKey(tag))) return tag;
  }
}

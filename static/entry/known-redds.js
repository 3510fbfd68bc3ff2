// The redds that this device knows of, the nearest of them, and the ID that comes next.
import { nextTag } from "./known.js";
import { recall, remember } from "./memory.js";
import { counts, isUnsent } from "./records.js";
import { tagKey } from "./values.js";

const LETTERS = "ABCDEFGHJKLMNPRSTUVWXYZ"; // none that is taken for a digit on flagging tape
const METRES_IN_A_DEGREE = 111_200;

export const isFirstVisit = (kit, { status }) => kit.first_visits.includes(status);

// By ID: each redd's `first` date, the `date` of its last visit, and the latest of its values.
export function knownRedds(kit, kind, records) {
  const redds = new Map(kind.stored.map((redd) => [tagKey(redd.redd_id), redd]));
  const news = records.filter((record) => record.fields.kind === kind.kind && (isUnsent(record) || record.sentAt >= kit.askedAt));
  for (const { fields, formerly = [] } of news.filter((record) => record.wasSaved)) {
    for (const { redd_id: id, date } of [fields, ...formerly]) {
      const redd = redds.get(tagKey(id));
      if (redd?.first === date && redd.date === date) redds.delete(tagKey(id)); // its only visit has been changed since
    }
  }
  for (const { fields } of news.filter(counts)) {
    const redd = redds.get(tagKey(fields.redd_id)) ?? { redd_id: fields.redd_id, first: fields.date, date: "" };
    const merged = redd.date > fields.date ? { ...fields, ...redd } : { ...redd, ...fields };
    redds.set(tagKey(fields.redd_id), { ...merged, redd_id: redd.redd_id, first: [redd.first, fields.date].sort()[0] });
  }
  return redds;
}

// Each device has letters of its own, so that two with no signal suggest different IDs.
function ownLetters() {
  const letters = recall("redd-letters") ?? [...crypto.getRandomValues(new Uint8Array(3))].map((byte) => LETTERS[byte % LETTERS.length]).join("");
  remember("redd-letters", letters);
  return letters;
}

// It follows the last new redd on this device, so a crew's own numbering carries on.
export function nextReddId(kit, kind, records, redds) {
  const last = records.filter((record) => record.fields.kind === kind.kind && counts(record) && isFirstVisit(kit, record.fields)).pop();
  return nextTag(last?.fields.redd_id, redds) || nextTag(`${ownLetters()}-0`, redds);
}

// NaN where either has no position.
export function metresBetween(here, there) {
  const east = (here.longitude - there.longitude) * Math.cos((here.latitude * Math.PI) / 180);
  return Math.hypot(here.latitude - there.latitude, east) * METRES_IN_A_DEGREE;
}

export function nearest(redds, position) {
  const placed = [...redds.values()].map((redd) => ({ redd, metres: metresBetween(position, redd) }));
  return placed.filter(({ metres }) => !Number.isNaN(metres)).sort((one, other) => one.metres - other.metres);
}

// The cheap checks, while the fish is still in hand. The server runs them again, under the same
// codes: see surveys/checks, and tests/browser/cases.json.
//
// A finding's level is "error" (cannot be saved), "question" (needs a second tap) or "warning".
import { isTagging } from "./known.js";
import { lengthUnit } from "./units.js";
import { tagKey } from "./values.js";

const MOST_TALLY_UNASKED = 200;
const LETTER_FOR_ZERO = /^(?=.*\d)(?=.*O)[\dO]+$|^[A-Z]*\d+O[\dO]*$/i;

export const error = (code, message) => ({ level: "error", code, message });
export const question = (code, message) => ({ level: "question", code, message });
export const warning = (code, message) => ({ level: "warning", code, message });

// `fish` is from knownFish, and `period` is the number of the survey's period.
export function check(fields, { kit, fish, period }) {
  const known = (fields.tag && fish.get(tagKey(fields.tag))) || { sightings: [] };
  return [...checkPeriod(period), ...checkTag(fields, known, period), ...checkBiology(fields, kit), ...checkTally(fields)];
}

function* checkPeriod(period) {
  if (Number.isNaN(period)) yield warning("unknown-period", "The survey's date is in none of the season's periods. Check it.");
}

function* checkTag({ tag, action }, known, period) {
  if (!tag) return;
  if (LETTER_FOR_ZERO.test(tag)) yield warning("letter-o", "The tag has the letter O. Is it a zero?");
  const tagging = known.sightings.find(isTagging);
  if (action === "tagged" && tagging) {
    yield question("reused-tag", `Tag ${tag} is on another fish already, from period ${tagging.period}. Is this a recapture?`);
    return;
  }
  if (action !== "tagged" && !tagging && !wasMeasuredAndChopped(known)) {
    yield warning("unknown-tag", "This device does not know this tag. Read it again; its tagging may just not be uploaded yet.");
  }
  yield* checkSequence(action, known.sightings, period);
}

// Such a fish may have a number of its own, though it was never tagged.
const wasMeasuredAndChopped = (known) => known.sightings[0]?.action === "chopped" && Boolean(known.sex || known.fork_length_mm);

function* checkSequence(action, sightings, period) {
  const tagging = sightings.find(isTagging);
  const earlier = sightings.find((each) => each.period < period);
  const later = sightings.find((each) => each.period > period);
  if (tagging?.period > period) {
    yield warning("recaptured-before-tagging", `This tag was not put on until period ${tagging.period}.`);
  } else if (action === "tagged" && earlier) {
    yield warning("recaptured-before-tagging", `This tag was ${earlier.action} in period ${earlier.period}, before this tagging.`);
  }
  if (sightings.some((each) => each.action === "chopped" && each.period <= period)) {
    yield warning("seen-after-chop", "This fish was chopped already.");
  } else if (action === "chopped" && later) {
    yield warning("seen-after-chop", `This fish was seen in period ${later.period}, after this chop.`);
  }
  if (sightings.some((each) => each.period === period)) {
    yield warning("twice-in-period", "This fish has been seen already in this period.");
  }
}

function* checkBiology(fields, kit) {
  if (fields.fork_length_mm < kit.shortest_mm || fields.fork_length_mm > kit.longest_mm) {
    yield warning("implausible-length", `That is an unusual length in ${lengthUnit(kit)}. Measure again.`);
  }
  if (kit.collects_heads && fields.ad_clip === "yes" && !fields.head_tag && !fields.count) {
    yield warning("no-head-tag", "An ad-clipped fish needs a head tag.");
  }
}

// 2525 is more often 25 typed twice than a pile of fish.
function* checkTally({ count }) {
  if (count > MOST_TALLY_UNASKED) yield question("large-tally", `${count.toLocaleString("en")} fish is a very large tally.`);
}

// Reads typed text exactly as the server does, in surveys/sheets/values.py.
// tests/browser/cases.json holds both to the same answers.
// A reader returns the value, or undefined for "unknown", or throws BadValue with words for the crew.
export class BadValue extends Error {}

const UNKNOWN = ["", "unk", "unkn", "uk", "k", "unknown", "n/r", "nr", "na", "n/a", "#n/a", "nan", "null", "none", "not recorded", "?", "-", "--", "---", "–", "—", "."];
const NO_TAG = [...UNKNOWN.filter((word) => word !== "k"), "0", "no tag", "untagged"];
const NO_SAMPLE = [...UNKNOWN, "n", "no", "false", "0"];
const MOST_LABEL_LENGTH = 40;
const MOST_LENGTH_MM = 2000;
const MOST_COUNT = 100_000;

const PLAIN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?$/i;
const GROUPED_NUMBER = /^[+-]?[1-9]\d{0,2}([, '\u00a0\u202f]\d{3})+(\.\d+)?$/; // 1,000 or 12 500.5
const THOUSANDS_OR_DECIMALS = /^[1-9]\d{0,2}\.\d{3}$/; // 1.020

const tidy = (text) => text.trim().replace(/\s+/g, " ");
const isOneOf = (words, text) => words.includes(tidy(text).toLowerCase());

// A comma before exactly three digits marks thousands. Any other is a decimal point.
function number(text) {
  const bare = text.replace(/^'/, "").replace(/−/g, "-");
  const plain = GROUPED_NUMBER.test(bare) ? bare.replace(/[^\d.+-]/g, "") : bare.replace(",", ".");
  if (!PLAIN_NUMBER.test(plain)) throw new BadValue(`“${text}” is not a number.`);
  return Number(plain);
}

function refuseIfThousandsOrDecimals(text) {
  if (THOUSANDS_OR_DECIMALS.test(text)) throw new BadValue(`“${text}” could be thousands or decimals. Write it with digits only.`);
}

export function readNumber(text, least, most) {
  if (isOneOf(UNKNOWN, text)) return undefined;
  const value = number(text);
  if (value < least || value > most) throw new BadValue(`“${text}” is outside the possible range, ${least} to ${most.toLocaleString("en")}.`);
  return value;
}

export function readWhole(text, least, most) {
  refuseIfThousandsOrDecimals(text);
  const value = readNumber(text, least, most);
  if (value !== undefined && !Number.isInteger(value)) throw new BadValue(`“${text}” is not a whole number.`);
  return value;
}

export function readCount(text) {
  refuseIfThousandsOrDecimals(text);
  const count = readNumber(text, 0, MOST_COUNT);
  if (!Number.isInteger(count) || count === 0) throw new BadValue("The count must be a whole number, of 1 or more.");
  return count;
}

// In mm, whichever unit it was typed in. A length of 0 means "not measured".
export function readLength(text, unit) {
  if (isOneOf(UNKNOWN, text)) return undefined;
  if (text.indexOf(".") === 1) refuseIfThousandsOrDecimals(text);
  const length = Number((number(text) * (unit === "cm" ? 10 : 1)).toFixed(6));
  if (length < 0 || length > MOST_LENGTH_MM) throw new BadValue(`That is not a possible fork length in ${unit}.`);
  return length || undefined;
}

// A name or number that stays text. 412.0 is 412, and 1,412 is 1412.
function label(typed) {
  const text = tidy(typed.replace(/^="(.*)"$/, "$1").replace(/^'/, ""));
  if (/^[1-9]\d{0,2}[.,]000$/.test(text)) {
    const start = text.slice(0, -4);
    throw new BadValue(`“${text}” may be ${start} or ${start}000. Write it with digits only.`);
  }
  const plain = /^[1-9]\d{0,2}(,\d{3})+$/.test(text) ? text.replace(/,/g, "") : text.replace(/^(\d+)[.,]0+$/, "$1");
  if ([...plain].length > MOST_LABEL_LENGTH) throw new BadValue(`That is longer than ${MOST_LABEL_LENGTH} characters.`);
  return plain.normalize("NFC");
}

export const readLabel = (text) => (isOneOf(UNKNOWN, text) ? undefined : label(text));

export function readSample(text) {
  if (isOneOf(NO_SAMPLE, text)) return undefined;
  return isOneOf(["y", "yes", "true", "x"], text) ? "yes" : label(text);
}

export function readTag(text) {
  if (isOneOf(NO_TAG, text)) throw new BadValue(`${text} is not a tag number.`);
  const tag = label(text);
  if (/^(\d[.,]\d+E\+?\d+|\dE\+\d+)$/i.test(tag)) throw new BadValue(`“${text}” is a rounded number, not a tag.`);
  if (!/^[\p{L}\p{N}]/u.test(tag)) throw new BadValue("A tag starts with a letter or a digit.");
  return tag;
}

// What makes two tags the same fish: letter case and leading zeros do not count.
// Release 0.1.0 stored a tag as it was typed, so the tag is read here once more.
export function tagKey(text) {
  let tag = text;
  try {
    tag = label(text);
  } catch {
    // The server will refuse it, and say why.
  }
  return /^\d+$/.test(tag) ? tag.replace(/^0+(?=\d)/, "") : tag.toUpperCase();
}

// The fish in hand, kept through a reload, Back, midnight, and a change of mode or survey.
//
// "Tag new" and "Measure and chop" share a draft, since a crew may measure a fish and then decide.
// A recapture and a tally each have their own, so they can be entered in the middle of another fish.
//
// A draft has an `id`, the form's `values`, the `place` where it was begun, and two flags:
//   wasLeft    the crew has done something else since, and should be reminded of it
//   offersTag  its tag was typed, and is offered if the fish turns out to be a recapture
import { all, byId } from "./dom.js";
import { memoryKey, recall, remember } from "./memory.js";
import { newId } from "./records.js";
import { tagKey } from "./values.js";

const form = byId("fish");
const { mode } = form.elements;
const NAME = `fish:${document.body.dataset.season}`;
const DRAFT_OF_MODE = { tag: "new", chop: "new", recapture: "recapture", tally: "tally" };

let drafts = {};
let savesUnderWay = 0;
let beforeClearing = null; // the drafts as they were, until the crew does anything else

const inputs = () => all("input[name]:not([name=mode]), select", form);
const keyOf = (input) => (input.type === "radio" ? input.name : input.id || input.name);
const slot = () => DRAFT_OF_MODE[mode.value];

export const currentDraft = () => drafts[slot()];
export const hasFishInHand = () => Boolean(drafts.new || drafts.recapture);

// While a fish is on its way to the disk, its stored draft is the only copy.
function store() {
  beforeClearing = null;
  if (!savesUnderWay) remember(NAME, { mode: mode.value, drafts });
}

function putInForm(values) {
  for (const input of inputs()) {
    const value = values[keyOf(input)];
    if (input.type === "radio") input.checked = value === undefined ? input.defaultChecked : value === input.value;
    else input.value = value ?? input.defaultValue ?? "";
  }
}

// Fills the form with the chosen mode's draft, or empties it.
export function showDraft() {
  const offered = mode.value === "recapture" && drafts.new?.offersTag ? drafts.new : null;
  putInForm((currentDraft() ?? offered)?.values ?? {});
}

// Another tag means another fish, which must not take the offered one's river mile or comment.
export function declineOffer(tag) {
  if (mode.value === "recapture" && !currentDraft()) putInForm({ [keyOf(tag)]: tag.value });
}

export function switchDraft() {
  showDraft();
  store();
}

// Takes the form as it stands for the chosen mode's draft.
export function noteDraft(place, flags = {}) {
  const given = inputs().filter((input) => input.type !== "radio" || input.checked);
  const values = Object.fromEntries(given.map((input) => [keyOf(input), input.value]));
  drafts[slot()] = { id: newId(), place, ...currentDraft(), ...flags, values };
  store();
}

function dropDraft() {
  delete drafts[slot()];
  if (mode.value === "recapture" && drafts.new) drafts.new = { ...drafts.new, offersTag: false };
  switchDraft();
}

// Clear may have been a slip of the glove, so it can be taken back.
export function clearDraft() {
  const before = { mode: mode.value, drafts: { ...drafts } };
  dropDraft();
  beforeClearing = before;
}

export const canPutBack = () => beforeClearing !== null;

export function putBack() {
  restore(beforeClearing);
  store();
}

// Empties the form at once, so that no keystroke of the next fish is lost, while `save` stores this
// one. `save` is given the draft's id. If it resolves to false, the fish comes back.
export async function saveDraft(tag, save) {
  const before = { mode: mode.value, drafts: { ...drafts } };
  const saved = save(currentDraft().id);
  savesUnderWay += 1;
  for (const [name, draft] of Object.entries(drafts)) {
    if (tag && tagKey(draft.values.tag) === tagKey(tag)) delete drafts[name]; // the same fish, begun in another mode
    else drafts[name] = { ...draft, wasLeft: true };
  }
  dropDraft();
  const isSaved = await saved;
  savesUnderWay -= 1;
  if (!isSaved) restore(before);
  store();
  return isSaved;
}

function restore(stored) {
  drafts = stored?.drafts ?? {};
  mode.value = stored?.mode ?? "tag";
  showDraft();
}

// The page may have closed just after a draft was saved as a record.
export function resumeDrafts(records) {
  const stored = recall(NAME);
  const saved = new Set(records.map((record) => record.draft));
  const unsaved = Object.entries(stored?.drafts ?? {}).filter(([, draft]) => !saved.has(draft.id));
  restore({ ...stored, drafts: Object.fromEntries(unsaved.map(([name, draft]) => [name, { ...draft, wasLeft: true }])) });
}

// A second tab must not go on offering a fish that the first has saved.
export function followOtherTabs(changed) {
  addEventListener("storage", ({ key }) => {
    if (key !== memoryKey(NAME)) return;
    restore(recall(NAME));
    changed();
  });
}

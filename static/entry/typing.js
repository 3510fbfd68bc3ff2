// What is typed into a form but not yet saved, kept through a reload. The fish form has drafts.js.
//
// A form has one draft for each of its slots, such as each reach's count. A draft has an `id`,
// which its record keeps as `draft`, and the `texts` that were typed, by column.
import { recall, remember } from "./memory.js";
import { newId } from "./records.js";

export function draftsOf(form) {
  const name = `${form}:${document.body.dataset.season}`;
  let drafts = recall(name) ?? {};
  const store = (next) => remember(name, (drafts = next));
  const keepOnly = (isKept) => store(Object.fromEntries(Object.entries(drafts).filter(isKept)));

  // A second tab must not go on offering what the first has saved.
  addEventListener("storage", () => (drafts = recall(name) ?? {}));
  return {
    all: () => Object.entries(drafts),
    get: (slot) => drafts[slot],
    // Starts the slot's draft if there is none, and returns it.
    note(slot, texts = {}, others = {}) {
      const draft = { id: newId(), ...others, ...drafts[slot], texts: { ...drafts[slot]?.texts, ...texts } };
      store({ ...drafts, [slot]: draft });
      return draft;
    },
    drop: (slot) => keepOnly(([each]) => each !== slot),
    // Called once these texts are in a record. Anything typed meanwhile stays.
    forget(slot, saved) {
      const left = Object.entries(drafts[slot]?.texts ?? {}).filter(([column, text]) => saved[column] !== text);
      if (left.length) store({ ...drafts, [slot]: { ...drafts[slot], texts: Object.fromEntries(left) } });
      else this.drop(slot);
    },
    // The page may have closed just after a draft was saved as a record.
    dropSaved: (records) => keepOnly(([, { id }]) => !records.some(({ draft }) => draft === id)),
  };
}

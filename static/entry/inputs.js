// Turns a form's inputs into a record's fields. The markup says how each is read, so a new input
// needs no change here: see the top of templates/entry/fish.html.
import { lengthUnit, readStored } from "./units.js";
import { BadValue, readCount, readLabel, readLength, readNumber, readSample, readTag, readWhole } from "./values.js";

const READERS = {
  text: (text) => text,
  tag: readTag,
  label: readLabel,
  sample: readSample,
  count: readCount,
  length: (text, input, kit) => readLength(text, lengthUnit(kit)),
  whole: (text, { dataset }) => readWhole(text, Number(dataset.least), Number(dataset.most)),
  number: (text, { name = "", dataset }) => readStored(name, Number(dataset.least), Number(dataset.most), (least, most) => readNumber(text, least, most)),
};

// The sheet's column that an input fills.
export const columnOf = (input) => input.dataset.column ?? input.name;
// A choice's own label is its answer, so its question is that of its group.
export const labelOf = (input) => (input.closest("[role=radiogroup]")?.querySelector("span") ?? input.labels[0]).textContent.trim();

// Returns the fields that could be read, and an error for each input that could not.
export function readInputs(inputs, kit) {
  const fields = {};
  const errors = [];
  for (const input of inputs) {
    const text = input.value.trim();
    if (!text && !input.required) continue;
    try {
      const value = READERS[input.dataset.kind ?? "text"](text, input, kit);
      if (value !== undefined) fields[columnOf(input)] = value;
    } catch (error) {
      if (!(error instanceof BadValue)) throw error;
      errors.push({ level: "error", code: "bad-value", input, message: `${labelOf(input)}: ${error.message}` });
    }
  }
  return { fields, errors };
}

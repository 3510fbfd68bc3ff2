// The tally buttons, each with what this device has counted in this survey.
import { all, byId, element, fill, setText } from "./dom.js";
import { counts } from "./records.js";
import { onCountingTap } from "./rhythm.js";

// A button's `data-adds` holds the fields of the record that it makes.
const addedBy = (button) => JSON.parse(button.dataset.adds);
const chopButtons = all("#tallies button");

function colourButton({ number, tag_colour: colour }, period) {
  const isTagging = number === period;
  const label = isTagging ? `Tagged ${colour}` : `Recovered ${colour} (period ${number})`;
  const button = element("button", { type: "button" }, label, element("b"));
  button.dataset.adds = JSON.stringify(isTagging ? { action: "tagged", colour } : { action: "chopped", colour, tagged_in: number });
  return button;
}

export function showTallies({ kit, period, records, place }) {
  const coloured = kit.periods.filter(({ tag_colour, number }) => tag_colour && number <= period).reverse();
  const offered = [...chopButtons, ...coloured.map((each) => colourButton(each, period))];
  const names = offered.flatMap((button) => Object.keys(addedBy(button)));
  const isHere = ({ date, reach }) => date === place?.date && reach === place?.reach;
  const tallies = records.filter(counts).map(({ fields }) => fields).filter((fields) => fields.count && isHere(fields));
  const shown = new Map(all("#tallies button").map((button) => [button.dataset.adds, button]));
  const buttons = offered.map((button) => shown.get(button.dataset.adds) ?? button);
  for (const button of buttons) {
    const adds = addedBy(button);
    const alike = tallies.filter((fields) => names.every((name) => fields[name] === adds[name]));
    setText(button.querySelector("b"), String(alike.reduce((sum, { count }) => sum + count, 0)));
  }
  fill(byId("tallies"), buttons);
}

// `add` is given a button's fields, and returns false if it has a question or an error instead.
export const onTally = (add) => onCountingTap(byId("tallies"), "button", "double-tap", (button) => add(addedBy(button)));

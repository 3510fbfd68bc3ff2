// The tally buttons, each with what this device has counted in this survey.
import { byId, element } from "./dom.js";
import { counts } from "./storage.js";

const CHOPS = [["Not clipped", { ad_clip: "no" }], ["Ad-clipped", { ad_clip: "yes" }], ["Clip unknown", {}]];
const KIND = ["action", "ad_clip", "colour", "tagged_in"];

let offered = "";

function choices(kit, period) {
  const coloured = kit.periods.filter(({ tag_colour, number }) => tag_colour && number <= period).reverse();
  return [
    ...CHOPS.map(([label, fields]) => [label, { action: "chopped", ...fields }]),
    ...coloured.map(({ number, tag_colour: colour }) =>
      number === period
        ? [`Tagged ${colour}`, { action: "tagged", colour }]
        : [`Recovered ${colour} (period ${number})`, { action: "chopped", colour, tagged_in: number }],
    ),
  ];
}

export function showTallies({ kit, period, records, place }) {
  const wanted = choices(kit, period);
  if (JSON.stringify(wanted) !== offered) {
    offered = JSON.stringify(wanted);
    byId("tallies").replaceChildren(...wanted.map(([label, tally]) => element("button", { type: "button", tally }, label, element("b"))));
  }
  const agree = (names, one, other) => names.every((name) => one[name] === other?.[name]);
  const here = records.filter(counts).map(({ fields }) => fields).filter((fields) => fields.count && agree(["date", "reach"], fields, place));
  for (const button of byId("tallies").children) {
    button.lastChild.textContent = here.filter((fields) => agree(KIND, fields, button.tally)).reduce((sum, { count }) => sum + count, 0);
  }
}

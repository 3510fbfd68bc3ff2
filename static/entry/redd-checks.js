// The cheap checks on a visit to a redd, while the crew still stands at it. See checks.js.
import { error, question, warning } from "./checks.js";
import { rivalOf } from "./kinds.js";
import { isFirstVisit, metresBetween, nearest } from "./known-redds.js";
import { counts } from "./records.js";
import { distanceInWords } from "./units.js";
import { tagKey } from "./values.js";

const SAME_SPOT_METRES = 5;
const FAR_METRES = 200; // as in surveys/ledgers/redd_ids.py

// `redds` is from knownRedds. `order` is that of the record, if it is being corrected.
export function* checkRedd(fields, { kit, records }, redds, order) {
  if ("latitude" in fields !== "longitude" in fields) yield error("missing-value", "Give both latitude and longitude, or neither.");
  if (!fields.redd_id) return;
  if (rivalOf(kit, records.filter(counts), fields, order)) {
    yield error("already-stored", `Redd ${fields.redd_id} has a visit on this day already. Correct that one, in the outbox.`);
    return;
  }
  const known = redds.get(tagKey(fields.redd_id));
  yield* isFirstVisit(kit, fields) ? checkNew(fields, known, redds) : checkRevisit(fields, known);
}

function* checkNew(fields, known, redds) {
  if (known) {
    yield question("reused-redd-id", `Redd ${known.redd_id} was first seen on ${known.first}. Is this a revisit? If not, save again for the biologist.`);
    return;
  }
  const [close] = nearest(redds, fields).filter(({ redd }) => redd.date !== fields.date);
  if (close?.metres <= SAME_SPOT_METRES) yield warning("redd-nearby", `Redd ${close.redd.redd_id} is ${distanceInWords(close.metres)} away. Is this the same one?`);
}

function* checkRevisit(fields, known) {
  if (!known) {
    yield warning("unknown-redd", "This device does not know this redd. Read its ID again; its first visit may just not be uploaded yet.");
    return;
  }
  if (known.date === fields.date) yield warning("already-stored", "This redd has a visit today already. If you save, the biologist gets both.");
  if (known.reach && fields.reach && known.reach !== fields.reach) yield warning("redd-moved", `This redd was in reach ${known.reach}. Read its ID again.`);
  const metres = metresBetween(fields, known);
  if (metres > FAR_METRES) yield warning("redd-far-apart", `This redd was ${distanceInWords(metres)} from here. Read its ID again.`);
}

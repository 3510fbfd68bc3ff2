// The kit is what the device needs with no signal: the season's protocol, reaches, periods and tags.
import { attempt, call, Trouble } from "./server.js";
import { readNote, writeNote } from "./storage.js";

export const storedKit = (season) => readNote(`kit:${season}`);

// Resolves to the kind of trouble, or to "".
export function refreshKit(season, api) {
  const askedAt = Date.now();
  return attempt(async () => {
    const { data, serverTime } = await call(`${api}field-kit/`);
    // Whatever else may answer on a strange network must not replace a good kit.
    if (![data?.periods, data?.reaches, data?.fish].every(Array.isArray)) throw new Trouble("offline");
    await writeNote(`kit:${season}`, { ...data, askedAt, serverTime });
  });
}

// Who is using the device. The server names them in a cookie: see escapement_site/sessions.py.
import { recall, remember } from "./memory.js";

export function cookie(name) {
  const found = document.cookie.split("; ").find((each) => each.startsWith(`${name}=`));
  return found ? decodeURIComponent(found.slice(name.length + 1)) : "";
}

// Whoever signed in last. Their sign-in may have ended since.
export function currentUser() {
  const named = cookie("signed_in_as");
  if (named && named !== recall("user")) remember("user", named);
  return named || recall("user") || "";
}

// Release 0.1.0 did not note who entered a record, so its records are anybody's.
export const isMine = (record, user) => !record.user || record.user === user;

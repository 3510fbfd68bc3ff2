// Calls to the server. Anything but a proper answer throws Trouble.
import { cookie } from "./account.js";

const TIMEOUT_MS = 30_000;
const TROUBLE_OF_STATUS = { 401: "signed-out", 403: "forbidden", 404: "forbidden", 409: "other-user" };

// `kind` is "offline", "server", or one of those above.
export class Trouble extends Error {
  constructor(kind, status) {
    super(kind);
    this.kind = kind;
    this.status = status;
  }
}

// Posts `body` if there is one. Resolves to the reply's `data`, and the `serverTime` if it gave one.
export async function call(url, body) {
  // AbortSignal.timeout would be shorter, but needs iOS 16.
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), TIMEOUT_MS);
  const headers = { "Content-Type": "application/json", "X-CSRFToken": cookie("csrftoken") };
  let response;
  try {
    response = await fetch(url, { method: body ? "POST" : "GET", body: JSON.stringify(body), headers, signal: controller.signal });
    if (response.ok) return { data: await response.json(), serverTime: Date.parse(response.headers.get("Date")) };
  } catch {
    throw new Trouble("offline"); // a hotel's Wi-Fi page ends here too, since it is not JSON
  } finally {
    clearTimeout(timer);
  }
  throw new Trouble(TROUBLE_OF_STATUS[response.status] ?? "server", response.status);
}

// Resolves to the kind of trouble that stopped the work, or to "".
export async function attempt(work) {
  try {
    await work();
    return "";
  } catch (error) {
    if (error instanceof Trouble) return error.kind;
    throw error;
  }
}

// Text that is typed but not saved stays in this browser, under its writer, season and section.
// A browser that refuses storage still warns before the page is left.
const keyOf = (name) => `report-text:${name}`;

/** @returns {{text: string, seen: string, scope: string, isSent?: boolean} | null} */
export function recall(name) {
  try {
    return JSON.parse(localStorage.getItem(keyOf(name)));
  } catch {
    return null;
  }
}

/** With nothing typed, it forgets. Returns whether the browser did so. */
export function keep(name, typed = null) {
  try {
    if (typed) localStorage.setItem(keyOf(name), JSON.stringify(typed));
    else localStorage.removeItem(keyOf(name));
    return true;
  } catch {
    return false;
  }
}

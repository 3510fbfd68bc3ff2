// What is typed or ticked but not yet a record. It goes to localStorage, which writes at once,
// so even the last keystroke before a reload is kept.
import { showAlert } from "./dom.js";

export const memoryKey = (name) => `escapement:${name}`;

let hasWarned = false;

export function recall(name) {
  try {
    return JSON.parse(localStorage.getItem(memoryKey(name)));
  } catch {
    return null;
  }
}

export function remember(name, value) {
  try {
    localStorage.setItem(memoryKey(name), JSON.stringify(value));
  } catch {
    if (!hasWarned) showAlert("This device cannot keep a half-entered fish. Save each one before you leave the page.");
    hasWarned = true;
  }
}

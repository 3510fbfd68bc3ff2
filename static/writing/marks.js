// What the editor's buttons do to the text in its box.
const MARKER = /^\s*([-*•]|\d{1,3}[.)])\s+/;

export function insert(box, words, start = box.selectionStart, end = box.selectionEnd) {
  box.focus();
  box.setSelectionRange(start, end);
  // Only execCommand leaves the change in the browser's undo history.
  if (document.execCommand("insertText", false, words)) return;
  box.setRangeText(words, start, end, "end");
  box.dispatchEvent(new Event("input", { bubbles: true }));
}

/** Puts marks round the selection, or takes them off. Emphasis cannot cross a line or end in a space. */
export function wrap(box, mark) {
  const { selectionStart: start, selectionEnd: end, value } = box;
  const chosen = value.slice(start, end);
  const stars = Math.min(value.slice(0, start).match(/\**$/)[0].length, value.slice(end).match(/^\**/)[0].length);
  if (chosen && (stars === mark.length || stars === 3)) {
    insert(box, chosen, start - mark.length, end + mark.length);
    box.setSelectionRange(start - mark.length, end - mark.length);
    return;
  }
  const marked = chosen.replace(/^(\s*(?:(?:[-*•]|\d{1,3}[.)]) )?)(\S(?:.*\S)?)/gm, `$1${mark}$2${mark}`);
  insert(box, chosen ? marked : mark + mark);
  if (!chosen || marked === mark + chosen + mark) box.setSelectionRange(start + mark.length, end + mark.length);
}

/** Makes the selected lines a list, or paragraphs again if they are that list already. */
export function list(box, kind) {
  const { selectionStart, selectionEnd, value } = box;
  const start = value.slice(0, selectionStart).lastIndexOf("\n") + 1;
  const end = `${value}\n`.indexOf("\n", Math.max(selectionStart, selectionEnd - 1));
  const lines = value.slice(start, end).split("\n");
  const isAlready = lines.every((line) => MARKER.test(line) && /^\s*\d/.test(line) === (kind === "number"));
  let count = 0;
  const marker = () => (kind === "number" ? `${++count}. ` : "- ");
  const item = (line) => (isAlready || (!line.trim() && lines.length > 1) ? "" : marker()) + line.replace(MARKER, "");
  insert(box, lines.map(item).join("\n"), start, end);
}

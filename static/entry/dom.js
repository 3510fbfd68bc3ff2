// Small helpers for finding and drawing parts of the page.
export const byId = (id) => document.getElementById(id);
/** @type {(selector: string, within?: ParentNode) => Part[]} */
export const all = (selector, within = document) => [...within.querySelectorAll(selector)];
export const hasMouse = () => matchMedia("(pointer: fine)").matches;

// Text goes in as text, never as markup.
export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

// Leaves alone what has not changed: a button that is replaced under a finger loses the tap,
// and a screen reader reads a replaced note out again.
export function fill(parent, children) {
  const unchanged = new Map([...parent.children].map((child) => [child.outerHTML, child]));
  const wanted = children.map((child) => unchanged.get(child.outerHTML) ?? child);
  const kept = new Set(wanted);
  for (const child of [...parent.children]) {
    if (!kept.has(child)) child.remove();
  }
  wanted.forEach((child, index) => {
    if (parent.children[index] !== child) parent.insertBefore(child, parent.children[index] ?? null);
  });
}

export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

// Shows a notice, or hides it when there is nothing to say.
export function say(id, text) {
  setText(byId(id), text);
  byId(id).hidden = !text;
}

export function showAlert(message) {
  say("alert", message);
  if (message) byId("alert").scrollIntoView({ block: "center" });
}

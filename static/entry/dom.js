export const byId = (id) => document.getElementById(id);

// Text goes in as text, never as markup.
export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

// A button that is replaced under a finger loses the tap, and a live region is read out again.
export function fill(parent, children) {
  if (children.map((child) => child.outerHTML).join("") !== parent.innerHTML) parent.replaceChildren(...children);
}

export function showAlert(message) {
  Object.assign(byId("alert"), { textContent: message, hidden: !message });
  if (message) byId("alert").scrollIntoView({ block: "center" });
}

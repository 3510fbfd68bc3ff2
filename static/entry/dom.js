export const byId = (id) => document.getElementById(id);

// Text goes in as text, never as markup.
export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export function showAlert(message) {
  Object.assign(byId("alert"), { textContent: message, hidden: !message });
  if (message) byId("alert").scrollIntoView({ block: "center" });
}

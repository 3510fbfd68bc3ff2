// Opens each section's editor in place. Without this, its link leads to the editor as a page.
import { IN_PLACE, startEditor } from "./editor.js";
import { keep, recall } from "./unsaved.js";

/** Returns the editor's box, or nothing if it could not be fetched. */
async function openEditor(link) {
  const reply = await fetch(link.href, { headers: IN_PLACE }).catch(() => null);
  if (!reply?.ok || reply.redirected) return null;
  const [html, section] = [await reply.text(), link.closest("section")];
  if (!section.querySelector(".editor")) {
    section.querySelector(".text-place").insertAdjacentHTML("afterend", html);
    const form = section.querySelector(".editor");
    link.hidden = true;
    startEditor(form, () => {
      form.remove();
      link.hidden = false;
      link.focus();
    });
  }
  return section.querySelector(".editor [name=text]");
}

const saved = document.querySelector("[data-saved]")?.getAttribute("data-saved");
if (saved) {
  if (recall(saved)?.isSent) keep(saved);
  history.replaceState(null, "", location.pathname + location.hash); // a reload has saved nothing
  document.querySelector("[data-saved]").closest("section").scrollIntoView();
}

for (const form of document.querySelectorAll(".editor")) startEditor(form);

for (const link of document.querySelectorAll("[data-edits]")) {
  link.addEventListener("click", async (event) => {
    event.preventDefault();
    const box = await openEditor(link);
    if (box) box.focus();
    else location.assign(link.getAttribute("href"));
  });
  if (recall(link.getAttribute("data-edits"))) openEditor(link);
}

const contents = document.querySelector(".report-contents details");
contents?.querySelector("ul").addEventListener("click", () => contents.removeAttribute("open"));

// The fish form by keyboard, for typing up paper sheets.
import { all, byId, hasMouse } from "./dom.js";
import { focusAfter, form, mode, tag } from "./form.js";

const BUTTON_OF_KEY = { KeyZ: "undo", KeyY: "redo" };

function enterMovesOn(input) {
  // A touch keyboard's Enter cannot say released or chopped, so it never saves.
  if (input.type !== "radio" && !hasMouse()) return true;
  return mode.value === "tally" || input.dataset.kind === "length" || (input === tag && mode.value === "tag");
}

function onEnter({ target, shiftKey }, save) {
  if (!enterMovesOn(target)) save(shiftKey && mode.value === "recapture" ? "chopped" : undefined);
  else if (!focusAfter(target) && !hasMouse()) target.blur();
}

// A choice's letter picks it and moves on.
function onLetter(event) {
  const choice = all(`input[name="${event.target.name}"]`, form).find((input) => input.dataset.key === event.key.toLowerCase());
  if (!choice) return;
  event.preventDefault();
  choice.checked = true;
  choice.focus();
  choice.dispatchEvent(new Event("input", { bubbles: true }));
  focusAfter(choice);
}

function onAltKey(event) {
  const wantedMode = form.hidden ? null : mode[event.code.match(/^Digit([1-4])$/)?.[1] - 1];
  const control = wantedMode ?? byId(BUTTON_OF_KEY[event.code]);
  if (!control) return;
  event.preventDefault();
  if (control.checked) focusAfter(null);
  else if (!control.hidden) control.click();
}

// `save` is given the action, or undefined for the mode's usual one.
export function listenToKeys(save) {
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches("input")) {
      event.preventDefault();
      if (!event.repeat) onEnter(event, save);
    } else if (event.target.type === "radio" && !event.altKey && !event.ctrlKey && !event.metaKey) {
      onLetter(event);
    }
  });
  document.addEventListener("keydown", (event) => {
    if (event.altKey && !event.ctrlKey && !event.repeat) onAltKey(event);
  });
}

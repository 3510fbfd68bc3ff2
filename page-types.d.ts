// Types for checking static/. A selector or an event does not say which kind of element it gives, so
// a part of the page may have the members of any kind that the scripts use. A misspelt one is caught.
type Part = HTMLElement &
  Omit<HTMLInputElement, keyof HTMLElement> &
  Pick<HTMLFormElement, "elements" | "requestSubmit" | "reset" | "submit"> &
  Pick<HTMLSelectElement, "options" | "selectedOptions" | "add"> &
  Pick<HTMLDialogElement, "open" | "close" | "showModal"> &
  Pick<HTMLTemplateElement, "content"> &
  Pick<HTMLAnchorElement, "href" | "download">;

interface ParentNode {
  querySelector(selector: string): Part | null;
  querySelectorAll(selector: string): NodeListOf<Part>;
}

interface Element {
  closest(selector: string): Part | null;
}

interface Document {
  getElementById(id: string): Part | null;
}

// A form's controls, by their names.
interface HTMLFormControlsCollection {
  [name: string]: any;
}

interface HTMLElement {
  addEventListener<K extends keyof HTMLElementEventMap>(
    type: K,
    listener: (event: HTMLElementEventMap[K] & { target: Part }) => unknown,
    options?: boolean | AddEventListenerOptions,
  ): void;
}

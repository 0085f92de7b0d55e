// The answer and its evidence.

/** @import { Answer, File } from "./messages.js" */
import { find, make, prose } from "./dom.js";

/** Longer evidence would stall the page, so it is only offered as a download. */
const LONGEST_SHOWN = 4 << 20;

const [word, checked, sentence, status, stale, shown, downloads] = [
  "#word",
  "#checked",
  "#sentence",
  "#status",
  "#stale",
  "#shown",
  "#downloads",
].map((selector) => find(selector, HTMLElement));

/** The address and the elements of each file. @type {Map<string, [string, ...Element[]]>} */
const files = new Map();

/** @param {string} name */
function remove(name) {
  const [address, ...elements] = files.get(name) ?? [""];
  URL.revokeObjectURL(address);
  for (const element of elements) element.remove();
  files.delete(name);
}

export function clear() {
  answer({ word: "", yes: null, checked: false, sentence: "" });
  for (const name of files.keys()) remove(name);
  for (const part of [status, downloads]) part.replaceChildren();
  markStale(false);
}

/** On a narrow screen the result is below the form. */
export function reveal() {
  find("#result", HTMLElement).scrollIntoView({ block: "nearest" });
}

/** @param {boolean} isStale */
export function markStale(isStale) {
  stale.hidden = !isStale;
}

/** @param {string} text @param {"" | "busy" | "error"} kind */
export function say(text, kind = "") {
  status.replaceChildren(...prose(text));
  status.className = kind;
}

/** @param {Answer} answer */
export function answer(answer) {
  word.textContent = answer.word;
  word.dataset.yes = String(answer.yes);
  checked.hidden = !answer.checked;
  sentence.textContent = answer.sentence && `${answer.sentence}.`;
}

/** It replaces any file of the same name. @param {File} file */
export function add(file) {
  remove(file.name);
  // Only a picture has its type, so that no download opens as a page of this site.
  const type = file.name.endsWith(".svg") ? "image/svg+xml" : "application/octet-stream";
  const href = URL.createObjectURL(new Blob([file.content], { type }));
  if (!downloads.hasChildNodes()) downloads.append(make("span", {}, "Download"));
  const link = downloads.appendChild(make("a", { href, download: file.name }, file.label));
  const views = file.shown ? [shown.appendChild(view(file, href))] : [];
  files.set(file.name, [href, link, ...views]);
}

/** @param {File} file @param {string} src */
function view({ name, content }, src) {
  if (content.length > LONGEST_SHOWN) {
    return make("p", {}, `${name} is too long to show here. It can be downloaded below.`);
  }
  if (name.endsWith(".svg")) {
    const image = make("img", { src, alt: "The graph of the model" });
    // It shrinks to fit while it can be read, and then it scrolls.
    image.onload = () => image.style.setProperty("min-width", `${0.6 * image.naturalWidth}px`);
    return make("figure", { tabindex: "0" }, image);
  }
  if (!name.endsWith(".html")) return make("pre", { tabindex: "0" }, content);
  const frame = make("iframe", { src: "frame.html", sandbox: "allow-scripts", title: "The proof" });
  frame.addEventListener("load", () => frame.contentWindow?.postMessage(content, "*"), {
    once: true,
  });
  return frame;
}

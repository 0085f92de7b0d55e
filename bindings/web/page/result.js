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

/** @type {string[]} */
const addresses = [];

export function clear() {
  answer({ word: "", yes: null, checked: false, sentence: "" });
  for (const address of addresses.splice(0)) URL.revokeObjectURL(address);
  for (const part of [status, shown, downloads]) part.replaceChildren();
  markStale(false);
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

/** @param {File} file */
export function add(file) {
  // Only a picture has its type, so that no download opens as a page of this site.
  const type = file.name.endsWith(".svg") ? "image/svg+xml" : "application/octet-stream";
  const href = URL.createObjectURL(new Blob([file.content], { type }));
  addresses.push(href);
  if (!downloads.hasChildNodes()) downloads.append(make("span", {}, "Download"));
  downloads.append(make("a", { href, download: file.name }, file.label));
  if (file.shown) shown.append(view(file, href));
}

/** @param {File} file @param {string} src */
function view({ name, content }, src) {
  if (content.length > LONGEST_SHOWN) {
    return make("p", {}, `${name} is too long to show here. It can be downloaded below.`);
  }
  if (name.endsWith(".svg")) {
    return make("figure", { tabindex: "0" }, make("img", { src, alt: "The graph of the model" }));
  }
  if (!name.endsWith(".html")) return make("pre", { tabindex: "0" }, content);
  const frame = make("iframe", { src: "frame.html", sandbox: "allow-scripts", title: "The proof" });
  frame.addEventListener("load", () => frame.contentWindow?.postMessage(content, "*"), {
    once: true,
  });
  return frame;
}

// A text area, over a backdrop of the same shape that has the line numbers and the marks.

/** @import { Remark } from "./messages.js" */
import { find, make, prose } from "./dom.js";

export class Editor {
  #area;
  #backdrop;
  #list;

  /** @param {string} id */
  constructor(id) {
    this.#area = find(`#${id}`, HTMLTextAreaElement);
    this.#backdrop = find(`#${id}-field .backdrop`, HTMLElement);
    this.#list = find(`#${id}-remarks`, HTMLElement);
    this.#area.addEventListener("input", () => this.#paint([]));
  }

  get value() {
    return this.#area.value;
  }

  set value(text) {
    this.#area.value = text.replace(/[\x85\u2028\u2029]/g, "\n");
    this.mark([]);
  }

  /** @param {Remark[]} remarks */
  mark(remarks) {
    this.#paint(remarks);
    this.#area.ariaInvalid = String(remarks.some(({ severity }) => severity === "error"));
    const items = remarks.map((remark) => {
      const place = make("button", { type: "button" }, `Line ${remark.line}`);
      place.onclick = () => this.#select(remark);
      const hint = make("small", {}, ...prose(remark.hint));
      return make("li", { class: remark.severity }, place, " ", ...prose(remark.message), hint);
    });
    this.#list.replaceChildren(...items);
  }

  /** @param {Remark[]} remarks */
  #paint(remarks) {
    const lines = document.createDocumentFragment();
    for (const [at, line] of this.value.split("\n").entries()) {
      const here = remarks.filter((remark) => remark.line === at + 1);
      lines.append(make("div", {}, ...marked(line, here)));
    }
    this.#backdrop.replaceChildren(lines);
  }

  /** @param {Remark} remark */
  #select(remark) {
    const lines = this.value.split("\n");
    const above = lines.slice(0, remark.line - 1).reduce((sum, line) => sum + line.length + 1, 0);
    const [start, end] = range(lines[remark.line - 1] ?? "", remark);
    this.#area.setSelectionRange(above + start, above + end);
    this.#area.focus({ preventScroll: true });
    this.#backdrop.children[remark.line - 1]?.scrollIntoView({ block: "nearest" });
  }
}

/** Of marks that overlap, the first is shown. @param {string} line @param {Remark[]} remarks */
function marked(line, remarks) {
  const parts = [];
  let done = 0;
  for (const remark of remarks.sort((a, b) => a.column - b.column)) {
    const [start, end] = range(line, remark);
    if (start < done) continue;
    parts.push(
      line.slice(done, start),
      make("mark", { class: remark.severity }, line.slice(start, end)),
    );
    done = end;
  }
  return [...parts, line.slice(done)];
}

/** The place of a remark in its line, in units of UTF-16. @param {string} line @param {Remark} _ */
function range(line, { column, length }) {
  const characters = [...line];
  return [column - 1, column - 1 + length].map((end) => characters.slice(0, end).join("").length);
}

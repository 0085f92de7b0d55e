// The form: what it asks, its link, and when it is read and solved.

/** @import { News, Remark, Request } from "./messages.js" */
import { find, make } from "./dom.js";
import { Editor } from "./editor.js";
import { EXAMPLES } from "./examples.js";
import { Runner } from "./job.js";
import * as result from "./result.js";

/** The texts are read when typing has paused for this many milliseconds. */
const PAUSE = 300;

const form = find("#form", HTMLFormElement);
const [solveButton, stopButton, shareButton] = ["#solve", "#stop", "#share"].map((selector) =>
  find(selector, HTMLButtonElement),
);
const [logic, question, dialect] = ["#logic", "#question", "#dialect"].map((selector) =>
  find(selector, HTMLSelectElement),
);
const conjoin = find("#conjoin", HTMLInputElement);
const megabytes = find("#megabytes", HTMLInputElement);
const options = find("#options", HTMLDetailsElement);
const [formula, second] = [new Editor("formula"), new Editor("second")];
const [reader, solver] = [new Runner(), new Runner()];

/** The link of the question that the result is for. */
let asked = "";
let timer = 0;

/** What the second text is to the question, if it has one. */
const secondRole = () => question.selectedOptions[0]?.dataset.second;

/** @returns {Request} */
const request = () => ({
  question: question.value,
  logic: logic.value,
  dialect: dialect.value,
  conjoin: conjoin.checked,
  megabytes: Math.max(0, Math.trunc(megabytes.valueAsNumber) || 0),
  formula: formula.value,
  second: secondRole() ? second.value : "",
});

/** The question as the fragment of an address, which a browser never sends to the server. */
function link() {
  const { megabytes: _, ...fields } = request();
  const given = Object.entries(fields).filter(([, value]) => value);
  return `#${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

/** Fills in the form from a link, and solves. @param {URLSearchParams} fields */
function open(fields) {
  const unknown = [];
  for (const select of [logic, question, dialect]) {
    const value = fields.get(select.id) ?? select.options[0].value;
    select.value = value;
    if (select.selectedIndex >= 0) continue;
    select.selectedIndex = 0;
    unknown.push(`the ${select.id} “${value}”`);
  }
  conjoin.checked = fields.get("conjoin") === "true";
  options.open ||= conjoin.checked || dialect.value !== "";
  formula.value = fields.get("formula") ?? "";
  second.value = fields.get("second") ?? "";
  arrange();
  if (unknown.length === 0) return solve();
  stop();
  result.clear();
  result.say(`The link asks for ${unknown.join(" and ")}, which this page lacks.`, "error");
}

function follow() {
  const fields = new URLSearchParams(location.hash.slice(1));
  open(fields.size > 0 ? fields : new URLSearchParams(Object.values(EXAMPLES)[0]));
}

function arrange() {
  find("#second-field", HTMLElement).hidden = !secondRole();
  find("#second-label", HTMLElement).textContent = secondRole() ?? "";
  shareButton.textContent = "Copy link";
}

/** @param {Remark[][]} remarks */
function mark(remarks) {
  formula.mark(remarks[0]);
  second.mark(remarks[1]);
}

/** Puts the question into the address, where reloading and going back find it. */
function remember() {
  clearTimeout(timer);
  history.replaceState(null, "", link());
}

function edited() {
  arrange();
  result.markStale(link() !== asked);
  reader.stop();
  clearTimeout(timer);
  timer = setTimeout(() => {
    remember();
    reader.start("read", request(), (news) => news.kind === "remarks" && mark(news.remarks));
  }, PAUSE);
}

function solve() {
  remember();
  asked = link();
  result.clear();
  result.say("Reading", "busy");
  solver.start("solve", request(), hear);
  stopButton.disabled = false;
}

/** @param {News} news */
function hear(news) {
  switch (news.kind) {
    case "remarks":
      return link() === asked && mark(news.remarks);
    case "phase":
      return result.say(news.phase, "busy");
    case "answer":
      return result.answer(news);
    case "file":
      return result.add(news);
    case "failure":
      return rest(news.message, "error");
    case "done":
      return rest("");
  }
}

/** @param {string} text @param {"" | "error"} kind */
function rest(text, kind = "") {
  result.say(text, kind);
  if (document.activeElement === stopButton) solveButton.focus();
  stopButton.disabled = true;
}

function stop() {
  if (!solver.isRunning) return;
  solver.stop();
  rest("Stopped.");
}

async function share() {
  remember();
  try {
    await navigator.clipboard.writeText(location.href);
    shareButton.textContent = "Link copied";
  } catch {
    shareButton.textContent = "Copy it from the address bar";
  }
}

for (const [name, fields] of Object.entries(EXAMPLES)) {
  const example = make("a", { href: `#${new URLSearchParams(fields)}` }, name);
  example.onclick = remember;
  find("#examples", HTMLElement).append(example);
}
form.oninput = edited;
form.onsubmit = (event) => {
  event.preventDefault();
  solve();
  result.reveal();
};
megabytes.oninvalid = () => {
  options.open = true;
};
stopButton.onclick = stop;
shareButton.onclick = share;
addEventListener("keydown", (event) => {
  if (event.key === "Escape") stop();
  if (
    event.key === "Enter" &&
    (event.ctrlKey || event.metaKey) &&
    !(event.target instanceof HTMLAnchorElement)
  ) {
    event.preventDefault();
    form.requestSubmit();
  }
});
addEventListener("hashchange", follow);
follow();

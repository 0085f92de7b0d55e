// Shows what a back edge or a formula has to do with the rest of the proof. A click keeps it shown.
(() => {
  "use strict";
  const main = document.querySelector("main");
  const row = (/** @type {number} */ step) => document.getElementById("s" + step);

  /** For each step: its premises, each with the pairs of formulas that the rule connects.
   * @type {Map<number, {to: number, trails: number[][]}[]>} */
  const premises = new Map();
  /** The step below each, on its way to the conclusion. @type {Map<number, number>} */
  const parents = new Map();
  /** The leaves, by their step and their companion. @type {Map<string, HTMLElement>} */
  const leaves = new Map();
  const stepOf = (/** @type {Element} */ element) => Number(element.id.slice(1));

  for (const step of main.querySelectorAll(".step")) {
    const all = JSON.parse(step.dataset.to);
    premises.set(stepOf(step), all.map(([to, ...trails]) => ({ to, trails })));
  }
  for (const leaf of main.querySelectorAll(".back")) {
    leaves.set(leaf.dataset.from + " " + leaf.dataset.to, leaf);
  }
  const root = premises.keys().next().value;
  for (const pending = [[root, undefined]]; pending.length > 0; ) {
    const [step, parent] = pending.pop();
    if (parents.has(step)) continue;
    parents.set(step, parent);
    for (const { to } of [...premises.get(step)].reverse()) pending.push([to, step]);
  }

  /** @type {[Element, string][]} */
  let marks = [];
  /** @param {Element} element @param {string} name */
  function mark(element, name) {
    element.classList.add(name);
    marks.push([element, name]);
  }

  const panel = document.body.appendChild(document.createElement("aside"));
  function clear() {
    for (const [element, name] of marks) element.classList.remove(name);
    marks = [];
    panel.replaceChildren();
  }

  /** @param {Element} within @param {number} formula @returns {Element[]} */
  const members = (within, formula) => [...within.querySelectorAll(`[data-f="${formula}"]`)];

  /** What a formula of a step becomes in a premise.
   * @param {number} step @param {number[][]} trails @param {number} formula @returns {number[]} */
  function successors(step, trails, formula) {
    const active = trails.filter(([from]) => from === formula).map(([, to]) => to);
    return active.length > 0 || row(step).classList.contains("modal") ? active : [formula];
  }

  /** Marks where a formula comes from, and what becomes of it up to the leaves.
   * @param {number} start @param {number} formula */
  function showTrace(start, formula) {
    const seen = new Set();
    for (const pending = [[start, formula]]; pending.length > 0; ) {
      const [step, current] = pending.pop();
      const found = seen.has(step + " " + current) ? [] : members(row(step), current);
      if (found.length === 0) continue;
      seen.add(step + " " + current);
      found.forEach((member) => mark(member, "trace"));
      for (const { to, trails } of premises.get(step)) {
        const leaf = leaves.get(step + " " + to);
        for (const next of successors(step, trails, current)) {
          if (leaf) members(leaf, next).forEach((member) => mark(member, "trace"));
          else pending.push([to, next]);
        }
      }
    }
    let formulas = [formula];
    for (let above = start, step; (step = parents.get(above)) !== undefined; above = step) {
      const { trails } = premises.get(step).find(({ to }) => to === above);
      const candidates = new Set([...formulas, ...trails.map(([from]) => from)]);
      const leadsOn = (from) => successors(step, trails, from).some((to) => formulas.includes(to));
      formulas = [...candidates].filter((from) => leadsOn(from) && members(row(step), from).length);
      formulas.flatMap((from) => members(row(step), from)).forEach((it) => mark(it, "origin"));
    }
  }

  /** Marks the path from a companion to its leaf, and repeats its important steps in the panel.
   * @param {HTMLElement} leaf */
  function showBackEdge(leaf) {
    const { from, to, k, s, progress } = leaf.dataset;
    const isBelowPair = (/** @type {Element} */ member) => {
      const strings = member.lastElementChild?.textContent.replace(/[()]/g, "").split(",");
      return strings?.[k / 2]?.startsWith(s);
    };
    const path = [leaf];
    for (let step = Number(from); step !== undefined; step = parents.get(step)) {
      path.push(row(step));
      if (step === Number(to)) break;
    }
    for (const element of path) {
      mark(element, "path");
      const kept = s ? [...element.querySelectorAll("[data-f]")].filter(isBelowPair) : [];
      kept.forEach((member) => mark(member, "preserved"));
    }
    const repeat = (/** @type {string} */ words, /** @type {string} */ step) => {
      panel.appendChild(document.createElement("p")).textContent = words;
      panel.appendChild(row(step).cloneNode(true)).removeAttribute("id");
    };
    mark(row(to), "companion");
    repeat("Companion", to);
    if (progress) {
      mark(row(progress), "progresses");
      repeat(`The pair (${k}, ${s}) is preserved on the way (underlined), and progresses at`, progress);
    }
  }

  let shown = null;
  let isPinned = false;
  /** @param {Element} target */
  function show(target) {
    const subject = target.closest(".back") ?? target.closest(".step [data-f]");
    if (subject === shown) return;
    clear();
    shown = subject;
    if (subject?.classList.contains("back")) showBackEdge(subject);
    else if (subject) showTrace(stepOf(subject.closest(".step")), Number(subject.dataset.f));
  }
  for (const kind of ["mouseover", "focusin"]) {
    main.addEventListener(kind, (event) => isPinned || show(event.target));
  }
  main.addEventListener("mouseleave", () => isPinned || show(main));
  main.addEventListener("click", (event) => {
    const before = shown;
    show(event.target);
    isPinned = shown !== null && !(isPinned && shown === before);
    panel.classList.toggle("pinned", isPinned);
  });

  const bar = main.insertAdjacentElement("beforebegin", document.createElement("nav"));
  for (const [words, open] of [["Fold all", false], ["Unfold all", true]]) {
    const button = bar.appendChild(document.createElement("button"));
    button.textContent = words;
    button.onclick = () => main.querySelectorAll("details").forEach((it) => (it.open = open));
  }
  bar.append("Point at a formula for its trace, or at a back edge for its reason. A click keeps it shown.");
})();

/** The fields of the form for each example. @type {Record<string, Record<string, string>>} */
export const EXAMPLES = {
  "Mutual exclusion": {
    logic: "ctl",
    question: "entails",
    formula: `# Never both in the critical section,
AG !(crit1 & crit2)
# and whoever tries can get in.
& AG (try1 -> EF crit1)
& AG (try2 -> EF crit2)
& try1 & try2 & !crit1 & !crit2`,
    second: "# Does the first get in on every path?\nAF crit1",
  },
  Induction: {
    logic: "mu",
    question: "valid",
    formula: "# Segerberg's axiom for PDL\np & [a*](p -> [a]p) -> [a*]p",
  },
  Fairness: {
    logic: "ltl",
    question: "valid",
    formula: "# Again and again is not the same as for ever.\nG F ready -> F G ready",
  },
  Alternation: {
    logic: "mu",
    question: "valid",
    formula: `# On some path p holds from some point on,
(mu X. nu Y. p & <>Y | <>X)
# so on some path it holds infinitely often.
-> (nu Y. mu X. p & <>Y | <>X)`,
  },
  "CTL* against CTL": {
    logic: "ctlstar",
    question: "entails",
    formula: "# Each path settles down in p,\nA F G p",
    second: "# but need it come to where all paths have?\nAF AG p",
  },
  "The past": {
    logic: "ltl",
    question: "equiv",
    formula: "# Each grant has a request before it, or with it.\nG (grant -> O request)",
    second: "!grant W request",
  },
  "A flawed specification": {
    logic: "ltl",
    question: "audit",
    formula: `let served  = G (call -> F open);
let safe    = G !(open & moving);
let stops   = G (call -> F !moving);
let quiet   = G !alarm;
let rescued = G (alarm -> X open);

served & safe & stops & quiet & rescued`,
  },
  "A deadlock": {
    logic: "mu",
    question: "holds",
    formula: "# Something can always happen.\n[true*]<true>true",
    second: "des (0, 4, 4)\n(0, coin, 1)\n(1, choose, 2)\n(2, tea, 0)\n(2, jam, 3)",
  },
};

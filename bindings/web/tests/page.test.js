import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, test } from "node:test";
import { EXAMPLES } from "../page/examples.js";
import { answer, launch } from "./browser.js";

const { visit, quit } = await launch();
after(quit);

/** A test of the page at a link. */
function at(name, fields, body, options) {
  test(name, async () => {
    const { page, close } = await visit(fields, options);
    await body(page).finally(close);
  });
}

async function download(page, label) {
  const link = page.getByRole("link", { name: label, exact: true });
  const [file] = await Promise.all([page.waitForEvent("download"), link.click()]);
  return readFile(await file.path(), "utf8");
}

async function ask(page, formula) {
  await page.fill("#formula", formula);
  await page.press("#formula", "Control+Enter");
  return answer(page);
}

/** A counter of 40 bits, which has no model with fewer than 2 ** 40 states. */
const bits = Array.from({ length: 40 }, (_, i) => `b${i}`);
const carry = (i) => ["true", ...bits.slice(0, i)].join(" & ");
const HARD = bits.map((bit, i) => `G ((X ${bit}) <-> (${bit} <-> !(${carry(i)})))`).join("\n& ");
const HOSTILE = "</textarea></text></script><img src=x onerror=alert(1)><script>alert(2)</script>";

at("a model is checked, drawn and offered", { formula: "p & <go>!p" }, async (page) => {
  assert.equal(await answer(page), "SATISFIABLE");
  assert.ok(await page.isVisible("#checked"));
  await page.locator("#shown img").evaluate((image) => image.decode());
  assert.match(await page.textContent("#shown pre"), /Model with 2 states/);
  assert.equal(JSON.parse(await download(page, "Model (JSON)")).format, "mudecide-model");
});

at("a proof is shown, and its script runs", EXAMPLES.Induction, async (page) => {
  assert.equal(await answer(page), "VALID");
  assert.ok(await page.isVisible("#checked"));
  const proof = page.frameLocator("iframe");
  await proof.locator(".back").first().hover();
  await proof.locator(".companion").first().waitFor();
  await proof.locator(".back a").first().click();
  await proof.locator(".step:target").waitFor();
  assert.equal(JSON.parse(await download(page, "Proof (JSON)")).format, "mudecide-proof");
  assert.match(await download(page, "Refutation (JSON)"), /mudecide-refutation/);
});

at("an audit shows its findings once", EXAMPLES["A flawed specification"], async (page) => {
  assert.equal(await answer(page), "FINDINGS");
  assert.match(await page.locator("#shown pre").textContent(), /redundant.*stops/s);
  const { findings } = JSON.parse(await download(page, "Report (JSON)"));
  assert.ok(findings.some(({ kind, line }) => kind === "redundant" && line === 3));
  assert.equal(await ask(page, "G F p & G F q"), "CLEAN");
});

at("a system has a counterexample, or an error", EXAMPLES["A deadlock"], async (page) => {
  assert.equal(await answer(page), "FAILS");
  assert.ok(await page.isHidden("#checked"));
  assert.match(await page.textContent("#shown pre"), /A path of 3 steps.*jam/s);
  assert.equal(await ask(page, "<coin>true"), "HOLDS");
  await page.fill("#second", "des (0, 1, 1)\n(0, coin");
  assert.equal(await page.textContent("#second-field mark.error"), "(0, coin");
});

at("each example has its answer, without a remark", {}, async (page) => {
  const words = {};
  for (const name of Object.keys(EXAMPLES).reverse()) {
    await page.getByRole("link", { name }).click();
    await page.waitForFunction(
      (text) => document.querySelector("#formula").value === text,
      EXAMPLES[name].formula,
    );
    words[name] = await answer(page);
    assert.equal(await page.locator(".remarks li, #status.error").count(), 0, name);
  }
  assert.deepEqual(words, {
    "Mutual exclusion": "INVALID",
    Induction: "VALID",
    Fairness: "INVALID",
    Alternation: "VALID",
    "CTL* against CTL": "INVALID",
    "The past": "VALID",
    "A flawed specification": "FINDINGS",
    "A deadlock": "FAILS",
  });
});

at("each logic on offer is read", { formula: "true" }, async (page) => {
  for (const option of await page.locator("#logic option").all()) {
    await page.selectOption("#logic", await option.getAttribute("value"));
    assert.equal(await ask(page, "true"), "SATISFIABLE");
  }
});

at("an error is marked in place while typing", EXAMPLES["The past"], async (page) => {
  await answer(page);
  await page.fill("#second", 'p &\n"😀" & ) q');
  assert.equal(await page.textContent("#second-field mark.error"), ")");
  assert.ok(await page.isVisible("#stale"));
  await page.getByRole("button", { name: "Line 2" }).click();
  await page.keyboard.type("!");
  assert.equal(await page.inputValue("#second"), 'p &\n"😀" & ! q');
  await page.locator("#second-remarks li").waitFor({ state: "detached" });

  assert.equal(await ask(page, "(p"), "");
  assert.match(await page.textContent("#status"), /has an error/);
  assert.equal(await ask(page, "GFa"), "INVALID");
  assert.equal(await page.locator("#formula-field mark.warning").count(), 1);
});

at("Stop ends the worker, and the page goes on", { logic: "ltl", formula: HARD }, async (page) => {
  for (const stop of [() => page.click("#stop"), () => page.keyboard.press("Escape")]) {
    await page.locator("#status", { hasText: "Solving" }).waitFor();
    const closed = Promise.all(page.workers().map((worker) => worker.waitForEvent("close")));
    await stop();
    assert.equal(await answer(page), "");
    assert.equal(await page.textContent("#status"), "Stopped.");
    assert.ok((await closed).length > 0);
    await page.click("#solve");
  }
  assert.equal(await ask(page, "G p & F !p"), "UNSATISFIABLE");
});

at("running out of stack or memory gives a message", { logic: "ltl" }, async (page) => {
  assert.equal(await ask(page, `${"(".repeat(50_000)}p${")".repeat(50_000)}`), "");
  assert.match(await page.textContent("#status"), /ran out of stack/);
  await page.getByText("Options").click();
  await page.fill("#megabytes", "20");
  assert.equal(await ask(page, HARD), "UNKNOWN");
  assert.match(await page.textContent("#sentence"), /memory limit/);
  assert.ok(await page.isHidden("#checked"));
});

at("a hostile name stays text", { formula: `<"${HOSTILE}">"${HOSTILE}"` }, async (page) => {
  assert.equal(await answer(page), "SATISFIABLE");
  assert.ok((await page.textContent("#shown pre")).includes(HOSTILE));
  await page.locator("#shown img").evaluate((image) => image.decode());
  assert.doesNotMatch(await download(page, "Picture (SVG)"), /<script|<img/);

  assert.equal(await ask(page, `"${HOSTILE}" & !"${HOSTILE}"`), "UNSATISFIABLE");
  const proof = page.frameLocator("iframe");
  assert.ok((await proof.locator("main").textContent()).includes(HOSTILE));
  assert.equal(await proof.locator("img").count(), 0);

  await ask(page, `p "<img src=x onerror=alert(1)>"`);
  assert.match(await page.textContent("#formula-remarks"), /<img src=x/);
  assert.equal(await page.locator("img").count(), 0);
});

at(
  "a link with an unknown logic is not guessed at",
  { logic: HOSTILE, formula: "p" },
  async (page) => {
    assert.equal(await answer(page), "");
    assert.ok((await page.textContent("#status")).includes(HOSTILE));
    assert.equal(await page.locator("img").count(), 0);
  },
);

at("the proof's frame takes no page outside its sandbox", { formula: "p" }, async (page) => {
  await page.goto("frame.html");
  await page.evaluate(async () => {
    postMessage("<h1>written</h1>", "*");
    await new Promise((heard) => addEventListener("message", heard));
  });
  assert.equal(await page.locator("h1").count(), 0);
});

at(
  "the keyboard reaches a link that carries the whole question",
  { logic: "ltl", question: "equiv", dialect: "spin", conjoin: "true", second: "(a U b) U c" },
  async (page) => {
    const text = "a U b U c\ntrue";
    await page.focus("#question");
    await page.keyboard.press("Tab");
    await page.keyboard.type(text);
    for (const key of ["Tab", "Tab", "Tab", "Tab"]) {
      if (!(await page.isVisible("#share:focus"))) await page.keyboard.press(key);
    }
    await page.keyboard.press("Enter");
    await page.getByText("Link copied").waitFor();
    const other = await page.context().newPage();
    await other.goto(await page.evaluate(() => navigator.clipboard.readText()));
    assert.equal(await answer(other), "VALID");
    assert.equal(await other.inputValue("#formula"), text);
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);

at("going back from an example restores what was typed", { formula: "p" }, async (page) => {
  await page.fill("#formula", "mine # ä + 100% & more");
  await page.getByRole("link", { name: "Fairness" }).click();
  await page.locator("#word", { hasText: "INVALID" }).waitFor();
  await page.goBack();
  await page.locator("#word", { hasText: "SATISFIABLE" }).waitFor();
  assert.equal(await page.inputValue("#formula"), "mine # ä + 100% & more");
});

at(
  "a narrow, dark screen does not scroll sideways",
  { formula: `<a><b><c>${"long".repeat(40)}` },
  async (page) => {
    await answer(page);
    await page.locator("#shown img").evaluate((image) => image.decode());
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
    const colour = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    assert.ok(
      colour.match(/\d+/g).every((part) => part < 64),
      colour,
    );
  },
  { viewport: { width: 320, height: 640 }, colorScheme: "dark" },
);

// The module alone, on formulas with known answers. Unlike the library's tests, it has 32 bits.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { initSync, solve } from "../dist/solver.js";

const read = (path) => readFileSync(new URL(path, import.meta.url));
initSync({ module: read("../dist/solver_bg.wasm") });

const TABLES = { unguarded: "mu", pdl: "mu", ctl: "ctl", ltmu: "ltmu" };
const DEFAULTS = { question: "sat", dialect: "", conjoin: false, megabytes: 1024, second: "" };

for (const [table, logic] of Object.entries(TABLES)) {
  test(`the known answers of ${table}.tsv come with checked evidence`, () => {
    const lines = String(read(`../../../fixtures/random/${table}.tsv`)).split("\n");
    const rows = lines.map((line) => line.split("\t")).filter((row) => row.length === 2);
    assert.ok(rows.length > 0);
    for (const [expected, formula] of rows) {
      const news = [];
      globalThis.postMessage = (json) => news.push(JSON.parse(json));
      solve(JSON.stringify({ ...DEFAULTS, logic, formula }));
      const { word, checked } = news.find(({ kind }) => kind === "answer");
      assert.deepEqual([word, checked], [expected, true], formula);
    }
  });
}

// The built page, on a plain file server, in headless Chromium.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";
import { chromium } from "playwright-core";

// The module's type is left out, as on some servers. The page is served from a subfolder.
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const FOLDER = "/some/folder/";

export async function launch() {
  const server = createServer(async (request, response) => {
    const name =
      new URL(request.url, "http://localhost").pathname.slice(FOLDER.length) || "index.html";
    const content = await readFile(new URL(`../dist/${name}`, import.meta.url)).catch(() => null);
    response.writeHead(content ? 200 : 404, {
      "content-type": TYPES[extname(name)] ?? "text/plain",
    });
    response.end(content);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  const executablePath =
    process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath });

  /** Opens a link. `close` fails after any script error, dialog, or request to another site. */
  async function visit(fields = {}, options = {}) {
    const context = await browser.newContext({ baseURL: origin + FOLDER, ...options });
    context.setDefaultTimeout(60_000);
    const faults = [];
    context.on("request", (request) => {
      if (/^http/.test(request.url()) && !request.url().startsWith(origin))
        faults.push(request.url());
    });
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("console", (line) => line.type() === "error" && faults.push(line.text()));
    context.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
    const page = await context.newPage();
    await page.goto(`#${new URLSearchParams(fields)}`);
    const close = async () => {
      await context.close();
      assert.deepEqual(faults, []);
    };
    return { page, close };
  }

  async function quit() {
    await browser.close();
    server.close();
  }
  return { visit, quit };
}

/** Waits until the solver rests, and gives the answer's word. */
export async function answer(page) {
  await page.locator("#stop:disabled").waitFor();
  return page.textContent("#word");
}

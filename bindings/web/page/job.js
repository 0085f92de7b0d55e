// Runs the solver in a worker, so that the page stays alive and can stop it at any moment.

/** @import { News, Order, Request } from "./messages.js" */

const NOT_LOADED = "The solver could not be loaded";

// Unlike `compileStreaming`, this works whatever type the server gives the file.
const compiled = fetch(new URL("solver_bg.wasm", import.meta.url)).then(async (response) => {
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
});

/** One job at a time: starting another stops the last. */
export class Runner {
  /** @type {Worker | undefined} */
  #worker;

  /** @param {Order["job"]} job @param {Request} request @param {(news: News) => void} listener */
  start(job, request, listener) {
    this.stop();
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    this.#worker = worker;
    /** @param {News} news */
    const hear = (news) => {
      if (this.#worker !== worker) return;
      if (news.kind === "done" || news.kind === "failure") this.stop();
      listener(news);
    };
    worker.onmessage = ({ data }) => hear(JSON.parse(data));
    worker.onerror = () => hear({ kind: "failure", message: `${NOT_LOADED}.` });
    compiled.then(
      (module) => worker.postMessage({ module, job, request }),
      (error) => hear({ kind: "failure", message: `${NOT_LOADED}: ${error.message}.` }),
    );
  }

  stop() {
    this.#worker?.terminate();
    this.#worker = undefined;
  }

  get isRunning() {
    return this.#worker !== undefined;
  }
}

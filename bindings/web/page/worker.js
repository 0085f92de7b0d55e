// Does one job. The module's memory never shrinks, and a trap leaves it broken, so no worker is
// used twice.

/** @import { News, Order } from "./messages.js" */
import load, * as solver from "./solver.js";

const ADVICE = "The command `mudecide` has more room.";

/** @param {News} news */
const tell = (news) => postMessage(JSON.stringify(news));

/** A panic has told its own message before it traps. @param {unknown} error */
function explain(error) {
  const message = error instanceof Error ? error.message : String(error);
  if (/call stack|too much recursion|out of bounds/i.test(message)) {
    return `The browser ran out of stack: the formula is nested too deeply for it. ${ADVICE}`;
  }
  if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) {
    return `The browser ran out of memory. ${ADVICE}`;
  }
  return message;
}

addEventListener("message", async (/** @type {MessageEvent<Order>} */ { data }) => {
  try {
    await load({ module_or_path: data.module });
    solver[data.job](JSON.stringify(data.request));
    tell({ kind: "done" });
  } catch (error) {
    tell({ kind: "failure", message: explain(error) });
  }
});

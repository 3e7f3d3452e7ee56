// Carries out orders away from the page's thread.

import { execute } from "./engine.js";

const MS_BETWEEN_REPORTS = 50;

/** @param {MessageEvent<{module: WebAssembly.Module, order: import("./engine.js").Order}>} event */
onmessage = ({ data: { module, order } }) => {
  let [task, told] = ["", 0];
  const outcome = execute(module, order, (progress) => {
    if (progress.name === task && performance.now() - told < MS_BETWEEN_REPORTS) return;
    [task, told] = [progress.name, performance.now()];
    postMessage({ progress });
  });
  postMessage({ outcome });
};

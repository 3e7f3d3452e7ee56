/** @import {Order, Outcome, Progress} from "./engine.js" */

export const startWorker = () => new Worker("worker.js", { type: "module" });

/** One order at a time, in a worker. A new order ends the one before. */
export class Runner {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {((outcome?: Outcome) => void) | undefined} */
  #finish;
  #module;

  /**
   * @param {WebAssembly.Module} module
   * @param {Worker} [worker]
   */
  constructor(module, worker) {
    this.#worker = worker;
    this.#module = module;
  }

  /**
   * @param {Order} order
   * @param {(progress: Progress) => void} watcher
   * @returns {Promise<Outcome | undefined>} nothing if it was stopped
   */
  run(order, watcher = () => {}) {
    this.stop();
    const worker = (this.#worker ??= startWorker());
    return new Promise((resolve, reject) => {
      this.#finish = resolve;
      worker.onmessage = ({ data }) => {
        if (data.progress) return watcher(data.progress);
        this.#finish = undefined;
        resolve(data.outcome);
      };
      worker.onerror = (event) => {
        reject(new Error(event.message ?? "worker.js did not load"));
        this.stop();
      };
      worker.postMessage({ module: this.#module, order });
    });
  }

  /** A busy worker reads no messages, so it is ended, and the next order starts another. */
  stop() {
    if (!this.#finish || !this.#worker) return;
    this.#worker.onmessage = null;
    this.#worker.terminate();
    this.#finish();
    this.#worker = this.#finish = undefined;
  }
}

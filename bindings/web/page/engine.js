// Runs the command in its WebAssembly module. src/lib.rs is the other side.

/**
 * @typedef {Uint8Array<ArrayBuffer>} Bytes
 * @typedef {Map<string, Bytes>} Files
 * @typedef {{status: number, stdout: Bytes, stderr: string, files: Files}} Outcome
 * @typedef {{name: string, done: number, steps: number}} Progress `steps` is 0 where it is unknown
 * @typedef {{words: string[], files: Files} | "describe"} Order
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} input
 * @property {(words: number) => number} run
 * @property {() => void} describe
 */

/** The status of a Rust program that panics. */
export const CRASHED = 101;

/** @param {string} text */
export const bytesOf = (text) => new TextEncoder().encode(text);

/** @param {Bytes} bytes */
export const textOf = (bytes) => new TextDecoder().decode(bytes);

/**
 * Each order has a new instance, so none leaves memory or a crash to the next.
 * @param {WebAssembly.Module} module
 * @param {Order} order
 * @param {(progress: Progress) => void} watcher
 * @returns {Outcome}
 */
export function execute(module, order, watcher = () => {}) {
  /** @type {Outcome} */
  const outcome = { status: 0, stdout: new Uint8Array(), stderr: "", files: new Map() };
  /** Addresses past 2 GiB arrive negative. @type {(start: number, length: number) => Bytes} */
  const view = (start, length) => new Uint8Array(exports.memory.buffer, start >>> 0, length >>> 0);
  /** @type {Record<string, (...numbers: number[]) => void>} */
  const page = {
    stream(number, start, length) {
      if (number === 1) outcome.stdout = view(start, length).slice();
      else outcome.stderr += textOf(view(start, length));
    },
    file(name, nameLength, start, length) {
      outcome.files.set(textOf(view(name, nameLength)), view(start, length).slice());
    },
    progress(name, length, done, steps) {
      watcher({ name: textOf(view(name, length)), done, steps });
    },
  };
  const exports = /** @type {Exports} */ (new WebAssembly.Instance(module, { page }).exports);
  try {
    if (order === "describe") {
      exports.describe();
      return outcome;
    }
    const files = [...order.files].flatMap(([name, content]) => [bytesOf(name), content]);
    for (const bytes of [...order.words.map(bytesOf), ...files]) {
      view(exports.input(bytes.length), bytes.length).set(bytes);
    }
    outcome.status = exports.run(order.words.length);
  } catch (trap) {
    outcome.status = CRASHED;
    outcome.stderr =
      `error: hdlgen crashed, or ran out of the browser's memory: ${outcome.stderr || trap}\n` +
      "hint: try the installed command, and please report it if that fails too\n";
  }
  return outcome;
}

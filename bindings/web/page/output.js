// Shows what a command gave.

import { copyOnClick, download, make } from "./dom.js";
import { textOf } from "./engine.js";
import { base64 } from "./link.js";
import { join } from "./shell.js";

/**
 * @import {Bytes} from "./engine.js"
 * @typedef {{name: string, target: string, figures: number[]}} Size
 */

/** More would make the page slow to answer. */
const [MAX_LINES, MAX_BYTES] = [3000, 400_000];
const COMMENT = /(?:\/\/|-- |--$).*|\/\*[^]*?\*\//;
/** The words that give the HDLs and C their shape. */
const KEYWORDS =
  "module|endmodule|input|output|wire|reg|logic|assign|always|always_ff|posedge|negedge|begin|" +
  "end|if|else|then|case|endcase|library|use|entity|architecture|port|signal|process|static|return";
const TOKENS = new RegExp(`(${COMMENT.source})|\\b(${KEYWORDS})\\b`, "gm");
const STATISTICS =
  /^passes: .*\n|^(.+) \(cells and depth for --target (\w+)\)\n.*\n +before.*\n +after(.*)\n(?: {9}.*\n)*/gm;

/** Takes the tables of `--stats` out of standard error. @param {string} stderr */
export function remarks(stderr) {
  const sizes = [...stderr.matchAll(STATISTICS)]
    .filter(([, name]) => name)
    .map(([, name, target, row]) => ({
      name,
      target,
      figures: row.trim().split(/ +/).map(Number),
    }));
  return {
    sizes,
    messages: stderr
      .replace(STATISTICS, "")
      .split(/^(?=note: |error: )/m)
      .filter(Boolean),
  };
}

/** A note, or an error with its hint. @param {string} text */
export function message(text) {
  const lines = text.replace(/\n+(Usage: |For more information)[^]*/, "").trim();
  const pieces = lines
    .split(/^(note:|error:|hint:)/m)
    .map((piece, at) => (at % 2 ? make("b", {}, piece) : piece));
  return make("p", { className: text.startsWith("note:") ? "note" : "error" }, ...pieces);
}

/** @param {Size[]} sizes */
export function sizeTable(sizes) {
  const { target } = sizes[0];
  const heads = [
    "gates",
    target === "gates" ? "" : `${target.slice(3)}-input LUTs`,
    "flip-flops",
    "depth",
  ];
  const isShown = (/** @type {unknown} */ _, /** @type {number} */ at) => heads[at];
  const head = ["module", ...heads.filter(isShown)].map((text) =>
    make("th", { scope: "col" }, text),
  );
  const rows = sizes.map(({ name, figures }) => {
    const cells = figures.filter(isShown).map((figure) => make("td", {}, String(figure)));
    return make("tr", {}, make("th", { scope: "row" }, name), ...cells);
  });
  return make(
    "table",
    { id: "size" },
    make("thead", {}, make("tr", {}, ...head)),
    make("tbody", {}, ...rows),
  );
}

/**
 * @param {Bytes} bytes
 * @param {boolean} isSource
 */
export function listing(bytes, isSource) {
  const text = textOf(bytes.subarray(0, MAX_BYTES));
  const shown = text.split("\n", MAX_LINES).join("\n");
  const pre = make("pre", { tabIndex: 0, role: "region", ariaLabel: "Output" });
  (isSource ? shown.split(TOKENS) : [shown]).forEach((piece, at) => {
    if (piece)
      pre.append(
        at % 3 ? make("span", { className: at % 3 === 1 ? "comment" : "keyword" }, piece) : piece,
      );
  });
  const isWhole = shown === text && bytes.length <= MAX_BYTES;
  return isWhole
    ? [pre]
    : [
        make(
          "p",
          { className: "help" },
          "Only the beginning is shown. Copy and Download give all of it.",
        ),
        pre,
      ];
}

/**
 * As an image, an SVG can run and load nothing.
 * @type {(name: string, bytes: Bytes) => HTMLElement}
 */
export function picture(name, bytes) {
  const image = make("img", { alt: name, src: `data:image/svg+xml;base64,${base64(bytes)}` });
  return make("figure", { tabIndex: 0 }, image);
}

/** @param {Bytes} bytes */
export function sheet(bytes) {
  const frame = make("iframe", { title: "Data sheet" });
  frame.sandbox.add("allow-scripts", "allow-downloads");
  frame.addEventListener("load", () => frame.contentWindow?.postMessage(textOf(bytes), "*"), {
    once: true,
  });
  frame.src = "sheet.html";
  return frame;
}

/** @type {(name: string, bytes: Bytes) => HTMLElement} */
export const fileButton = (name, bytes) =>
  make("button", { type: "button", onclick: () => download(name, bytes) }, `Download ${name}`);

/** The commands that need outside tools. @param {import("./request.js").Request} request */
export function checks(request) {
  const isBench = ["testbench", "properties"].includes(request.option("--emit") ?? "");
  const circuit = request.circuitWithout(
    "--output",
    "--stats",
    "--format",
    ...(isBench ? ["--emit"] : []),
  );
  if (isBench) circuit.push("--emit", "both");
  const format = request.option("--format") ?? "";
  const language = ["systemverilog", "vhdl"].includes(format) ? ["--format", format] : [];
  /** @type {(action: string, about: string, ...more: string[]) => HTMLElement[]} */
  const check = (action, about, ...more) => {
    const line = `hdlgen ${join([action, ...circuit, ...more])}`;
    const copy = make(
      "button",
      { type: "button", ariaLabel: `Copy the command to ${action}` },
      "Copy",
    );
    const command = make(
      "div",
      { className: "command" },
      make("code", { id: action }, line),
      copyOnClick(copy, () => line),
    );
    return [make("p", {}, about), command];
  };
  return [
    make(
      "p",
      {},
      "Each circuit passes a short simulation against its software model before it is shown. " +
        "These commands go further. They need outside tools, so run them where hdlgen is installed.",
    ),
    ...check("verify", "Simulate the generated text, in Verilator, Icarus or GHDL:", ...language),
    ...check("prove", "Prove it for all inputs:"),
    ...check("synth", "Get its size and clock rate on an FPGA, from Yosys and nextpnr:"),
  ];
}

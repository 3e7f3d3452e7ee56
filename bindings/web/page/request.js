// What the visitor asks for. It is kept as the words of commands, of which the form is a view.

import { join, split } from "./shell.js";

/**
 * The first three are the JSON of src/cli/web.rs.
 * @typedef {object} Argument
 * @property {string[]} flags none for a positional one
 * @property {string | null} value its value's name; null for a switch
 * @property {string} help
 * @property {string | null} heading
 * @property {string | null} default
 * @property {{name: string, help: string}[]} choices
 * @property {boolean} repeats
 * @property {boolean} hidden
 *
 * @typedef {object} Family
 * @property {string} name
 * @property {string[]} aliases
 * @property {string} about
 * @property {string[]} example a code, circuit options, a message and a received word
 * @property {string | null} catalogue
 * @property {Argument[]} arguments
 * @property {Record<string, Argument[] | undefined>} actions
 *
 * @typedef {{version: string, endings: Record<string, string>, families: Family[]}} Description
 *
 * @typedef {{argument?: Argument, value: string, words: string[]}} Given one option as typed
 */

/** Each with its title and its action, which is empty for a circuit. */
export const VIEWS = new Map([
  ["hdl", { title: "HDL", action: "" }],
  ["sheet", { title: "Data sheet", action: "" }],
  ["info", { title: "Code", action: "info" }],
  ["encode", { title: "Encode", action: "encode" }],
  ["decode", { title: "Decode", action: "decode" }],
  ["rates", { title: "Error rates", action: "rates" }],
  ["verify", { title: "Verify", action: "" }],
]);

/**
 * Words that are no argument's are kept, for the command to refuse.
 * @param {string[]} words
 * @param {Argument[]} known
 * @returns {Given[]}
 */
export function group(words, known) {
  const [rest, given] = [[...words], /** @type {Given[]} */ ([])];
  const places = known.filter(({ flags }) => !flags.length);
  for (let word; (word = rest.shift()) !== undefined;) {
    const [, flag, attached] = /^(--?[^\d.=][^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    const argument = flag ? known.find(({ flags }) => flags.includes(flag)) : places[0];
    if (!flag && !argument?.repeats) places.shift();
    const next = flag && argument?.value && attached === undefined ? rest.splice(0, 1) : [];
    given.push({
      argument,
      value: flag ? (attached ?? next[0] ?? "") : word,
      words: [word, ...next],
    });
  }
  return given;
}

/** @param {Given[]} given */
export const wordsOf = (given) => given.flatMap(({ words }) => words);

/** @param {Given} given */
export const flagOf = (given) => given.argument?.flags[0] ?? "";

export class Request {
  view = "hdl";
  /** From the family's name on; or a whole command that names no code, such as `list crcs`. */
  code = /** @type {string[]} */ ([]);
  /** The words that each action adds. */
  own = /** @type {Map<string, string[]>} */ (new Map());
  files = /** @type {import("./engine.js").Files} */ (new Map());
  #families;

  /** @param {Family[]} families */
  constructor(families) {
    this.#families = families;
  }

  /** @param {string | undefined} word */
  #named(word) {
    return this.#families.find(({ name, aliases }) => [name, ...aliases].includes(word ?? ""));
  }

  get family() {
    return this.#named(this.code[0]);
  }

  get action() {
    return VIEWS.get(this.view)?.action ?? "";
  }

  /** @param {string} action */
  given(action) {
    return group(this.own.get(action) ?? [], this.family?.actions[action] ?? []);
  }

  /** A circuit option's value. @param {string} flag */
  option(flag) {
    return this.given("").find((given) => flagOf(given) === flag)?.value;
  }

  /** The words that name the circuit, but for these options. @param {string[]} flags */
  circuitWithout(...flags) {
    return [
      ...this.code,
      ...wordsOf(this.given("").filter((given) => !flags.includes(flagOf(given)))),
    ];
  }

  /** The command whose output the view shows. */
  get words() {
    if (!this.family) return this.code;
    if (this.view === "sheet")
      return [...this.circuitWithout("--format", "--output"), "--format", "html"];
    return [
      ...(this.action ? [this.action] : []),
      ...this.code,
      ...(this.own.get(this.action) ?? []),
    ];
  }

  /** Takes a typed command apart, and turns to the view that shows its output. */
  set words(words) {
    const action = VIEWS.get(words[0])?.action ?? "";
    const [name, ...rest] = words.slice(action ? 1 : 0);
    const family = this.#named(name);
    if (!family) {
      [this.view, this.code] = ["hdl", words];
      return;
    }
    const given = group(rest, [...family.arguments, ...(family.actions[action] ?? [])]);
    const namesCode = (/** @type {Given} */ it) =>
      family.arguments.some((own) => own === it.argument);
    const code = [name, ...wordsOf(given.filter(namesCode))];
    if (family !== this.family) this.#resetActions(family, code);
    const sheet = given.find((it) => flagOf(it) === "--format" && it.value === "html");
    const isSheet = sheet && !given.some((it) => flagOf(it) === "--output");
    this.code = code;
    this.own.set(
      action,
      wordsOf(given.filter((it) => !namesCode(it) && !(isSheet && it === sheet))),
    );
    this.view = action || (isSheet ? "sheet" : this.view === "verify" ? "verify" : "hdl");
  }

  /** Begins anew with a code and its circuit options, in the same view. @param {string} line */
  start(line) {
    const { view } = this;
    this.code = [];
    this.words = split(line) ?? [];
    this.view = view;
  }

  /**
   * @param {Family} family
   * @param {string[]} code
   */
  #resetActions(family, code) {
    const [example, , message, word] = family.example.map((text) => split(text) ?? []);
    const fits = join(code) === join(example);
    this.own = new Map([
      ["encode", [...(fits ? message : []), "--explain"]],
      ["decode", [...(fits ? word : []), "--explain"]],
      ["rates", ["-o", "rates.svg"]],
    ]);
  }

  /** The files that some word names, if only inside a stage of a chain. */
  get namedFiles() {
    const words = [this.code, ...this.own.values()].flat();
    return new Map([...this.files].filter(([name]) => words.some((word) => word.includes(name))));
  }
}

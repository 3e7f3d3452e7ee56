// A field for each of the command's arguments.

import { make, prose } from "./dom.js";
import { bytesOf } from "./engine.js";
import { group, wordsOf } from "./request.js";

/**
 * @import {Bytes} from "./engine.js"
 * @import {Argument, Given} from "./request.js"
 * @typedef {object} Surroundings
 * @property {(words: string[]) => void} changed
 * @property {(name: string) => Bytes | undefined} file
 * @property {(name: string, bytes: Bytes) => void} store
 * @property {(() => Promise<string[]>)} [catalogue] the names of the family's standards
 */

/**
 * @callback Control
 * @param {Argument} argument
 * @param {string[]} values
 * @param {Setter} set
 * @param {string} id
 * @param {Surroundings} around
 * @returns {HTMLElement}
 */

/** @typedef {(values: string[]) => void} Setter */

/** The options of circuits and actions that stand in front of "More options". */
const USUAL = `--emit --format --target --pipeline --stream --data-width
  --hex --explain --channel --p --ebn0 --soft`.split(/\s+/);
/** The options of codes that stand behind it. */
const RARE = `--q --field-poly --strengths --strength --address-bits --address
  --sample --lengths --codewords`.split(/\s+/);
const MATRICES = ["--generator", "--check", "--matrix"];
/** A default that depends on no other field. */
const DEFAULT = / \[default: ([\w-]+)(?:, or by the extension of -o)?\]/;
const TYPED = { spellcheck: false, autocapitalize: "off" };
const MAX_SHOWN_BYTES = 256 << 10;

/** @param {Argument} argument */
const nameOf = ({ flags, value }) => flags[0] ?? (value ?? "").replaceAll("'", "").toLowerCase();

/**
 * Without what holds only in a terminal, and the default that a menu shows.
 * @param {Argument} argument
 */
const helpOf = ({ help, choices }) =>
  help
    .replace(/ Without any, .* on stdin|, or of stdin for `-`|`-`, | in quotes/, "")
    .replace(choices.length ? DEFAULT : "", "");

/** @param {Argument} argument */
const namesStandard = ({ help }) => help.includes("hdlgen list");

/**
 * @param {Argument} argument
 * @param {string} value
 * @returns {Given}
 */
function spelled(argument, value) {
  const [flag] = argument.flags;
  // The help shows such a value in the shell's quotes, which are no part of it.
  if (argument.value?.startsWith("'")) value = value.replace(/^ *'([^']*)' *$/, "$1");
  const words = !flag
    ? [value]
    : !argument.value
      ? [flag]
      : value.startsWith("-")
        ? [`${flag}=${value}`]
        : [flag, value];
  return { argument, value, words };
}

/** @type {Control} */
function menu(argument, [value = ""], set, id) {
  const usual = argument.default ?? DEFAULT.exec(argument.help)?.[1];
  const select = make("select", { id }, new Option(usual ? `${usual} (default)` : "", ""));
  const names = new Set([...argument.choices.map(({ name }) => name), ...(value ? [value] : [])]);
  select.append(...[...names].map((name) => new Option(name, name, false, name === value)));
  const help = make("p", { className: "help" });
  const explain = () =>
    help.replaceChildren(
      ...prose(argument.choices.find(({ name }) => name === select.value)?.help ?? ""),
    );
  select.onchange = () => {
    explain();
    set(select.value ? [select.value] : []);
  };
  explain();
  return make("div", { className: "menu" }, select, help);
}

/** @type {Control} */
function several(argument, values, set, id) {
  const chosen = new Set(values.flatMap((value) => value.split(",")));
  const boxes = argument.choices.map(({ name, help }) => {
    const box = make("input", { type: "checkbox", value: name, checked: chosen.has(name) });
    box.onchange = () => {
      chosen[box.checked ? "add" : "delete"](name);
      set(chosen.size ? [[...chosen].join()] : []);
    };
    return make(
      "label",
      {},
      box,
      make("span", { className: "help" }, make("code", {}, name), " ", ...prose(help)),
    );
  });
  return make(
    "div",
    { id, className: "wide boxes", role: "group", ariaLabel: nameOf(argument) },
    ...boxes,
  );
}

/** Nothing for what is too long to edit, or no UTF-8. @param {Bytes | undefined} bytes */
function editable(bytes) {
  if (!bytes || bytes.length > MAX_SHOWN_BYTES) return undefined;
  const text = new TextDecoder().decode(bytes);
  return /[\0\ufffd]/.test(text) ? undefined : text;
}

/**
 * Text becomes a file, but for a single line where the option takes that as its value.
 * @type {Control}
 */
function textOrFile(argument, [value = ""], set, id, around) {
  const shown = (/** @type {string} */ name) => editable(around.file(name)) ?? name;
  const placeholder = "Type, paste, or open a file";
  const takesLine = !/this file/.test(argument.help);
  const text = make("textarea", {
    id,
    rows: 3,
    wrap: "off",
    value: shown(value),
    placeholder,
    ...TYPED,
  });
  /** @type {(name: string, bytes: Bytes) => void} */
  const store = (name, bytes) => {
    around.store(name, bytes);
    set([name]);
  };
  text.oninput = () => {
    const typed = text.value.trim();
    if (!typed || (takesLine && !typed.includes("\n"))) set(typed ? [typed] : []);
    else store(`${nameOf(argument).replace("--", "")}.txt`, bytesOf(text.value));
  };
  const picker = make("input", { id: `${id}-file`, type: "file", hidden: true });
  picker.onchange = async () => {
    const [file] = picker.files ?? [];
    if (!file) return;
    store(file.name, new Uint8Array(await file.arrayBuffer()));
    [text.value, picker.value] = [shown(file.name), ""];
  };
  const ariaLabel = `Open a file for ${nameOf(argument)}`;
  const open = make(
    "button",
    { type: "button", ariaLabel, onclick: () => picker.click() },
    "Open a file",
  );
  return make("div", { className: "source" }, open, picker, text);
}

/** @type {Control} */
function control(argument, values, set, id, around) {
  const { flags, value, choices, repeats } = argument;
  if (!value) {
    const box = make("input", { id, type: "checkbox", checked: values.length > 0 });
    box.onchange = () => set(box.checked ? [""] : []);
    return box;
  }
  if (choices.length) return (repeats ? several : menu)(argument, values, set, id, around);
  if (MATRICES.includes(flags[0]) || value.endsWith("FILE")) {
    return textOrFile(argument, values, set, id, around);
  }
  if (repeats && !flags.length) {
    const [rows, placeholder] = [Math.max(2, values.length), "One on each line"];
    const lines = make("textarea", {
      id,
      className: "wide",
      rows,
      value: values.join("\n"),
      placeholder,
      ...TYPED,
    });
    lines.oninput = () => set(lines.value.split("\n").filter((line) => line.trim()));
    return lines;
  }
  const input = make("input", {
    id,
    value: values[0] ?? "",
    placeholder: argument.default ?? value,
    ...TYPED,
  });
  input.oninput = () => set(input.value.trim() ? [input.value.trim()] : []);
  if (!around.catalogue || !namesStandard(argument)) return input;
  const names = make("datalist", { id: `${id}-names` });
  const fill = async () =>
    names.append(...((await around.catalogue?.()) ?? []).map((name) => new Option(name)));
  input.setAttribute("list", names.id);
  input.addEventListener("focus", fill, { once: true });
  return make("div", {}, input, names);
}

/**
 * Options stay in the order in which they were set, which for transforms is part of the code.
 * @param {string} part `code`, `circuit` or `action`
 * @param {Argument[]} known
 * @param {string[]} words
 * @param {Surroundings} around
 */
export function fields(part, known, words, around) {
  let given = group(words, known);
  const givenFor = (/** @type {Argument} */ argument) =>
    given.filter((it) => it.argument === argument);
  const field = (/** @type {Argument} */ argument) => {
    // A text field stands for its option's first use. Any others are on the command line.
    let own = givenFor(argument).slice(
      0,
      argument.flags.length && !argument.choices.length && argument.value ? 1 : Infinity,
    );
    /** @type {Setter} */
    const set = (values) => {
      const at = own.length ? given.indexOf(own[0]) : given.length;
      given = given.filter((it) => !own.includes(it));
      own = values.map((value) => spelled(argument, value));
      given.splice(at, 0, ...own);
      around.changed(wordsOf(given));
    };
    const id = `${part}-${nameOf(argument).replace("--", "")}`;
    const input = control(
      argument,
      own.map(({ value }) => value),
      set,
      id,
      around,
    );
    const help = make("p", { id: `${id}-help`, className: "help" }, ...prose(helpOf(argument)));
    const row = make(
      "div",
      { className: "field" },
      make("label", { htmlFor: id }, nameOf(argument)),
      input,
      help,
    );
    row.querySelector(`#${CSS.escape(id)}`)?.setAttribute("aria-describedby", help.id);
    return row;
  };
  /** @type {Map<string, Argument[]>} */
  const sections = new Map([["", []]]);
  // A standard's name brings its own parameters, which empty fields beside it would deny.
  const isStandard = given.some(({ argument }) => argument && namesStandard(argument));
  for (const argument of known) {
    const { flags, heading, hidden } = argument;
    const isSet = givenFor(argument).length > 0;
    if (flags[0] === "--output" || flags[0] === "--stats" || (hidden && !isSet)) continue;
    const isUsual =
      part === "code"
        ? !isStandard && !RARE.includes(flags[0])
        : !flags.length || USUAL.includes(flags[0]);
    const more = part === "code" ? "More parameters" : "More options";
    const title = (part === "code" && heading) || (isSet || isUsual ? "" : more);
    sections.set(title, [...(sections.get(title) ?? []), argument]);
  }
  return [...sections].map(([title, members]) => {
    const rows = make("div", { className: "fields" }, ...members.map(field));
    const open = members.some((argument) => givenFor(argument).length);
    return title ? make("details", { open }, make("summary", {}, title), rows) : rows;
  });
}

// Keeps the form, the command line, the address and the result in step with one request.

import { byId, copyOnClick, download, make } from "./dom.js";
import { textOf } from "./engine.js";
import { fields } from "./form.js";
import { JOBS, OPENING } from "./jobs.js";
import { fragmentOf, requestOf, unlinkedFiles } from "./link.js";
import * as show from "./output.js";
import { Request, VIEWS } from "./request.js";
import { Runner, startWorker } from "./runner.js";
import { join, split } from "./shell.js";

/** @import {Bytes, Outcome, Progress} from "./engine.js" */

const MS_AFTER_A_KEY = 120;
const MAX_KEPT_OUTCOMES = 8;

const [job, familyMenu] = [byId("job", HTMLSelectElement), byId("family", HTMLSelectElement)];
const [command, result] = [byId("command", HTMLTextAreaElement), byId("result")];

async function load() {
  try {
    // It starts while the module arrives. If it fails, the runner tries again and says so.
    let worker = /** @type {Worker | undefined} */ (startWorker());
    worker?.addEventListener("error", () => (worker = undefined));
    const response = await fetch("hdlgen.wasm");
    if (!response.ok) throw new Error(`hdlgen.wasm: status ${response.status}`);
    // Streaming would need the server to know the file's type.
    const module = await WebAssembly.compile(await response.arrayBuffer());
    const runner = new Runner(module, worker);
    /** @type {import("./request.js").Description} */
    const description = JSON.parse(
      textOf((await runner.run("describe"))?.stdout ?? new Uint8Array()),
    );
    return { module, runner, ...description };
  } catch (error) {
    byId("loading").replaceWith(show.message(`error: the generator did not load: ${error}`));
    throw error;
  }
}

const { module, runner, version, endings, families } = await load();
/** A catalogue neither waits for a circuit nor stops it. */
const lister = new Runner(module);
let request = new Request(families);
/** Spares a second run on the way back to a view. @type {Map<string, Outcome>} */
const outcomes = new Map();
/** What Copy and Download give. @type {[name: string, bytes: Bytes] | undefined} */
let product;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let pending;

/**
 * Only a result that is `done` belongs to the command line above it.
 * @param {"busy" | "done" | "refused" | "stopped"} state
 * @param {string} status
 */
function enter(state, status) {
  const wasOnStop = document.activeElement === byId("stop");
  result.dataset.state = state;
  byId("status").textContent = status;
  byId("work").hidden = state !== "busy";
  byId("again").hidden = state !== "stopped";
  byId("output").inert = state !== "done";
  for (const id of ["download", "copy-output"])
    byId(id, HTMLButtonElement).disabled = state !== "done";
  byId("progress").removeAttribute("value");
  if (wasOnStop && state === "stopped") byId("again").focus();
}

/** @param {string[]} messages */
const tell = (...messages) => byId("messages").replaceChildren(...messages.map(show.message));

/** @param {string[]} messages */
function refuse(...messages) {
  clearTimeout(pending);
  runner.stop();
  tell(...messages);
  enter("refused", "");
}

/** @param {Progress} progress */
function advance({ name, done, steps }) {
  byId("status").textContent = done && !steps ? `${name}: ${done}` : name;
  if (steps) byId("progress", HTMLProgressElement).value = done / steps;
  else byId("progress").removeAttribute("value");
}

/** @param {import("./output.js").Size[]} sizes */
function fileName(sizes) {
  if (!sizes.length)
    return `${request.action || "output"}.${request.words.includes("--json") ? "json" : "txt"}`;
  const [{ name }, emit] = [sizes[0], request.option("--emit")];
  const stem = sizes.length > 1 ? name.replace(/_[a-z]+$/, "") : name;
  const usual = emit === "properties" ? "systemverilog" : "verilog";
  const format =
    request.view === "sheet" ? "html" : (request.option("--format")?.toLowerCase() ?? usual);
  const suffix = emit === "testbench" ? "_tb" : emit === "properties" ? "_properties" : "";
  return `${stem}${suffix}.${endings[format] ?? "txt"}`;
}

/** @param {Outcome} outcome */
function present({ status, stdout, stderr, files }) {
  const { sizes, messages } = show.remarks(stderr);
  if (
    ["encode", "decode"].includes(request.view) &&
    stderr.includes("standard input: a web page has none")
  ) {
    return refuse("note: type a word above, or bytes where there is a field for them");
  }
  // An uncorrectable word is an error that comes with its steps.
  if (status && !stdout.length) return refuse(...messages);
  const unlinked = unlinkedFiles(request).map(
    (name) => `note: ${name} is too large for a link, so send it too`,
  );
  tell(...messages, ...unlinked);
  const written = [...files];
  if (stdout.length || !written.length) written.unshift([fileName(sizes), stdout]);
  product = written[0];
  const parts = written.flatMap(([name, bytes], at) => [
    ...(at ? [show.fileButton(name, bytes)] : []),
    ...(name.endsWith(".svg")
      ? [show.picture(name, bytes)]
      : show.listing(bytes, sizes.length > 0)),
  ]);
  const view = !sizes.length
    ? parts
    : request.view === "sheet"
      ? [show.sheet(stdout)]
      : [show.sizeTable(sizes), ...(request.view === "verify" ? show.checks(request) : parts)];
  const scrolled = result.querySelector("pre")?.scrollTop ?? 0;
  byId("output").replaceChildren(...view);
  result.querySelector("pre")?.scrollTo(0, scrolled);
  enter("done", `${product[0]}, ${product[1].length.toLocaleString("en")} bytes`);
}

async function run() {
  history.replaceState(null, "", fragmentOf(request));
  const needsSize = request.family && !request.action && !request.words.includes("--stats");
  const words = [...request.words, ...(needsSize ? ["--stats"] : [])];
  try {
    const outcome =
      outcomes.get(join(words)) ??
      (await runner.run({ words, files: request.namedFiles }, advance));
    if (!outcome) return;
    if (outcomes.size >= MAX_KEPT_OUTCOMES) outcomes.delete([...outcomes.keys()][0]);
    outcomes.set(join(words), outcome);
    present(outcome);
  } catch (error) {
    refuse(`error: the page failed: ${error}\nhint: load it again`);
  }
}

function drawCommand() {
  command.value = `hdlgen ${join(request.words)}`;
}

/** @param {number} delay */
function update(delay) {
  runner.stop();
  clearTimeout(pending);
  pending = setTimeout(run, delay);
  enter("busy", "");
  tell();
  document.title = `hdlgen ${join(request.code)}`;
  const files = [...request.namedFiles].map(([name, bytes]) => show.fileButton(name, bytes));
  byId("files").replaceChildren(
    ...(files.length ? ["In a terminal, the command needs its files:", ...files] : []),
  );
}

/** @param {string} subject */
async function catalogue(subject) {
  const listed = await lister.run({ words: ["list", subject, "--json"], files: new Map() });
  return /** @type {{name: string}[]} */ (listed ? JSON.parse(textOf(listed.stdout)) : []).map(
    ({ name }) => name,
  );
}

/**
 * @param {string} part
 * @param {import("./request.js").Argument[] | undefined} known
 * @param {string[] | undefined} words
 * @param {(words: string[]) => void} keep
 */
function drawFields(part, known, words, keep) {
  const subject = request.family?.catalogue;
  const rows = fields(part, known ?? [], words ?? [], {
    changed(words) {
      keep(words);
      job.value = "";
      drawCommand();
      update(MS_AFTER_A_KEY);
    },
    file: (name) => request.files.get(name),
    store(name, bytes) {
      request.files.set(name, bytes);
      outcomes.clear();
    },
    catalogue: subject ? () => catalogue(subject) : undefined,
  });
  byId(`${part}-fields`).replaceChildren(...rows);
}

function drawView() {
  const { family, action, own, view } = request;
  byId(`view-${view}`, HTMLInputElement).checked = true;
  drawFields("action", action ? family?.actions[action] : [], own.get(action), (words) =>
    own.set(action, words),
  );
}

function drawForm() {
  const { family, code, own } = request;
  familyMenu.value = family?.name ?? "";
  byId("about").textContent = family?.about ?? "The command line names no code.";
  byId("circuit-title").hidden = !family;
  drawFields(
    "code",
    family?.arguments,
    code.slice(1),
    (words) => (request.code = [code[0], ...words]),
  );
  drawFields("circuit", family?.actions[""], own.get(""), (words) => own.set("", words));
  drawView();
}

/** @param {() => void} draw */
function turn(draw) {
  draw();
  drawCommand();
  byId("output").replaceChildren();
  update(0);
}

/** @param {string} line */
function start(line) {
  request.start(line);
  turn(drawForm);
}

function followLink() {
  outcomes.clear();
  job.value = "";
  if (!location.hash) return start(OPENING);
  try {
    request = requestOf(location.hash, families);
    turn(drawForm);
  } catch (error) {
    drawForm();
    drawCommand();
    refuse(
      `error: the link is damaged: ${/** @type {Error} */ (error).message}\n` +
        "hint: ask for it again, or pick a job or a code",
    );
  }
}

job.append(
  new Option("What do you need?", ""),
  ...JOBS.map(([title, line]) => new Option(title, line)),
);
job.onchange = () => job.value && start(job.value);
familyMenu.append(...families.map(({ name }) => new Option(name)));
familyMenu.onchange = () => {
  job.value = "";
  start(families[familyMenu.selectedIndex].example[0]);
};
for (const [view, { title }] of VIEWS) {
  const onchange = () => {
    request.view = view;
    turn(drawView);
  };
  byId("views").append(
    make(
      "label",
      {},
      make("input", { id: `view-${view}`, type: "radio", name: "view", onchange }),
      title,
    ),
  );
}
command.oninput = () => {
  const words = split(command.value);
  if (!words) return refuse("error: a quote is left open");
  request.words = words.slice(words[0] === "hdlgen" ? 1 : 0);
  job.value = "";
  drawForm();
  update(MS_AFTER_A_KEY);
};
command.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
document.forms[0].onsubmit = () => false;
for (const id of ["skip", "jump"]) {
  byId(id).onclick = () => {
    result.focus({ preventScroll: true });
    result.scrollIntoView();
  };
}
byId("stop").onclick = () => {
  clearTimeout(pending);
  runner.stop();
  enter("stopped", "Stopped");
};
byId("again").onclick = () => {
  update(0);
  byId("stop").focus();
};
byId("download").onclick = () => product && download(...product);
copyOnClick(byId("copy-output"), () => (product ? textOf(product[1]) : ""));
copyOnClick(byId("copy-command"), () => command.value);
copyOnClick(byId("share"), () => new URL(fragmentOf(request), location.href).href);
onhashchange = followLink;

byId("version").textContent = version;
byId("loading").remove();
document.querySelector("main")?.removeAttribute("hidden");
followLink();

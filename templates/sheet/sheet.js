"use strict";

/**
 * A net is twice the number of its node, and one more where it is inverted.
 * @typedef {object} Circuit
 * @property {number} nodes
 * @property {Record<string, number[]>} inputs
 * @property {Record<string, number[]>} outputs
 * @property {[string, number, number[]][]} gates truth table, node and operands, in order
 * @property {[number, number][]} flops node and next value
 *
 * A symbol is so many `digits` of the `base`, and takes so many `bits` on a port. A word is all the
 * digits of its symbols in a row, so words add digit by digit.
 * @typedef {object} Bench
 * @property {number} k
 * @property {number[]} checks the positions of the check symbols
 * @property {number} base
 * @property {number} digits
 * @property {number} bits
 * @property {number[]} timesRoot the element `a` times each power of the base
 * @property {number} latency
 * @property {Circuit} encoder
 * @property {Circuit} decoder
 */

/** @param {string} id */
function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * The outputs of a circuit whose `port` is held at these bits until they have passed every stage.
 * @param {Circuit} circuit
 * @param {number} latency
 * @param {string} port
 * @param {number[]} bits
 */
function simulate(circuit, latency, port, bits) {
  const values = new Uint8Array(circuit.nodes);
  const read = (/** @type {number} */ net) => values[net >> 1] ^ (net & 1);
  for (const [name, levels] of Object.entries({ en: [1], valid_in: [1], [port]: bits })) {
    circuit.inputs[name]?.forEach((net, bit) => (values[net >> 1] = levels[bit]));
  }
  for (let clock = 0; clock <= latency; clock++) {
    const next = circuit.flops.map(([, d]) => read(d));
    circuit.flops.forEach(([q], at) => (values[q] = next[at]));
    for (const [table, node, operands] of circuit.gates) {
      values[node] = Number(table[operands.reduceRight((row, net) => 2 * row + read(net), 0)]);
    }
  }
  const outputs = Object.entries(circuit.outputs);
  return Object.fromEntries(outputs.map(([name, nets]) => [name, nets.map(read)]));
}

/**
 * The same numbers, written with `to` digits of the base `newBase` each, the lowest first.
 * @param {number[]} digits
 * @param {[number, number]} old the base, and the digits of a number
 * @param {[number, number]} wanted
 */
function rewrite(digits, [base, from], [newBase, to]) {
  return Array.from({ length: (digits.length / from) * to }, (_, at) => {
    const start = Math.floor(at / to) * from;
    const number = digits.slice(start, start + from).reduceRight((sum, d) => sum * base + d, 0);
    return Math.floor(number / newBase ** (at % to)) % newBase;
  });
}

/** @param {number[]} bits */
function hexadecimal(bits) {
  const number = bits.reduceRight((sum, bit) => 2n * sum + BigInt(bit), 0n);
  return "0x" + number.toString(16).padStart(Math.ceil(bits.length / 4), "0");
}

/** @param {number} bound */
function randomBelow(bound) {
  return Math.floor(Math.random() * bound);
}

/**
 * The value of `0x51`, `0b101`, `0o7`, `7'h51` or `x"51"`, and any size before its quote.
 * @param {string} text
 */
function literal(text) {
  const match = /^(?:0([xbo])|(\d*)'([xhdob])|(x)"(?=.*"$))(.*?)"?$/i.exec(text);
  if (!match) return undefined;
  const letter = (match[1] ?? match[3] ?? match[4]).toLowerCase().replace("h", "x");
  const digits = match[5].replaceAll("_", "");
  const valid = { x: /^[\da-f]+$/i, d: /^\d+$/, o: /^[0-7]+$/, b: /^[01]+$/ }[letter];
  if (!valid?.test(digits)) throw new Error(`${text} is no number`);
  const value = BigInt(letter === "d" ? digits : `0${letter}${digits}`);
  const size = match[2] ? Number(match[2]) : undefined;
  if (size !== undefined && value >> BigInt(size)) throw new Error(`${text} is past its size`);
  return { value, size };
}

/**
 * The digits of a symbol, from its number or from a sum of powers of `a`.
 * @param {string} text
 * @param {Bench} bench
 * @returns {number[]}
 */
function parseSymbol(text, bench) {
  const { base, digits, timesRoot } = bench;
  const order = base ** digits;
  const spell = (/** @type {number} */ number) => rewrite([number], [order, 1], [base, digits]);
  if (/^-\d+$/.test(text)) return parseSymbol(text.slice(1), bench).map((d) => (base - d) % base);
  if (order > 10 && /^0\d/.test(text)) throw new Error(`${text} may be decimal or hexadecimal`);
  const number = /^\d+$/.test(text) ? BigInt(text) : literal(text)?.value;
  if (number !== undefined) {
    if (number >= order) throw new Error(`symbols run from 0 to ${order - 1}, not to ${number}`);
    return spell(Number(number));
  }
  const [images, sum] = [timesRoot.map(spell), spell(0)];
  for (const term of text.split("+")) {
    const match = /^(?:1|([aα])(?:\^(-?\d{1,9}))?)$/.exec(term.trim());
    if (!match) throw new Error(`"${text}" is no symbol`);
    let power = spell(1);
    const exponent = Number(match[2] ?? (match[1] ? 1 : 0)) % (order - 1);
    for (let left = exponent < 0 ? exponent + order - 1 : exponent; left > 0; left--) {
      const old = power;
      power = old.map((_, at) => old.reduce((all, d, j) => all + d * images[j][at], 0) % base);
    }
    power.forEach((digit, at) => (sum[at] = (sum[at] + digit) % base));
  }
  return sum;
}

/**
 * A message as `hdlgen encode` takes it: a port's value, or symbols with position 0 first.
 * @param {string} typed
 * @param {Bench} bench
 */
function parseMessage(typed, bench) {
  const { k, base, digits, bits } = bench;
  const brackets = /^(?:\[(.*)\]|\((.*)\)|\{(.*)\}|"(.*)")$/;
  const unlabelled = typed.trim().replace(/^[a-z]\w*\s*[:=]\s*/i, "");
  const text = unlabelled.replace(brackets, "$1$2$3$4").trim().replace(/[,;]$/, "");
  const isList = /[,;]/.test(text);
  let items = isList ? text.split(/[,;|]/) : text.split(/[\s|]+/).filter(Boolean);
  const port = items.length === 1 ? literal(text) : undefined;
  if (port) {
    const width = port.size ?? Math.max(port.value.toString(2).length, k * bits);
    if (width !== k * bits) throw new Error(`it has ${width} bits, where the port has ${k * bits}`);
    const symbol = (/** @type {number} */ at) => port.value >> BigInt(at * bits);
    items = Array.from({ length: k }, (_, at) => String(BigInt.asUintN(bits, symbol(at))));
  } else if (base ** digits <= 10 && !isList && /^[\d_\s|]*$/.test(text)) {
    items = text.match(/\d/g) ?? [];
  }
  if (items.length !== k) {
    const found = items.length === 1 ? "1 symbol" : `${items.length} symbols`;
    throw new Error(`it has ${found}, where the code takes ${k}`);
  }
  return items.flatMap((item) => parseSymbol(item.trim(), bench));
}

/** @param {Bench} bench */
function startLive(bench) {
  const { base, digits, bits, latency } = bench;
  const toBits = (/** @type {number[]} */ word) => rewrite(word, [base, digits], [2, bits]);
  const toWord = (/** @type {number[]} */ port) => rewrite(port, [2, bits], [base, digits]);
  const encode = (/** @type {number[]} */ word) =>
    toWord(simulate(bench.encoder, latency, "data_in", toBits(word)).code_out);
  const field = /** @type {HTMLInputElement} */ (element("message").lastElementChild);
  const message = Array.from({ length: bench.k * digits }, (_, at) => Number(at % 3 !== 1));
  // A refused text leaves this message, and not what its first letters meant.
  let settled = [...message];
  const errors = encode(message).fill(0);
  const damagedSymbols = () => new Set(errors.flatMap((e, at) => (e ? [(at / digits) | 0] : [])));

  /**
   * Fills a row, or for an empty word blanks it. Cells are made once, so a button keeps the focus.
   * @param {string} id
   * @param {number[]} word
   * @param {(at: number) => string | false} mark
   * @param {number[]} [clicked] the word in which a click steps a digit
   */
  function show(id, word, mark, clicked) {
    const [name, row, value] = element(id).children;
    if (row.childElementCount === 0) {
      let group = row;
      word.forEach((_, at) => {
        if (digits > 1 && at % digits === 0) {
          group = row.appendChild(document.createElement("span"));
          group.className = "symbol";
        }
        const cell = group.appendChild(document.createElement(clicked ? "button" : "span"));
        cell.className = "digit";
        if (at % digits === 0) cell.dataset.position = String(at / digits);
        if (!clicked) cell.setAttribute("role", "img");
        if (clicked) {
          cell.addEventListener("click", () => {
            clicked[at] = (clicked[at] + 1) % base;
            update();
          });
        }
      });
    }
    const isCodeword = ["codeword", "received", "leader", "correction"].includes(id);
    row.querySelectorAll(".digit").forEach((cell, at) => {
      const isCheck = isCodeword && bench.checks.includes(Math.floor(at / digits));
      const classes = ["digit", word[at] && "set", isCheck && "check", mark(at)];
      cell.className = classes.filter(Boolean).join(" ");
      cell.textContent = String(word[at] ?? "·");
      const place = `position ${Math.floor(at / digits)}${digits > 1 ? `, digit ${at % digits}` : ""}`;
      const states = classes.slice(2).filter((state) => state && state !== "marked");
      const label = [`${name.textContent}, ${place}: ${word[at] ?? "none"}`, ...states];
      cell.setAttribute("aria-label", label.join(", "));
    });
    if (value !== field) value.textContent = word.length > 0 ? hexadecimal(toBits(word)) : "none";
  }

  /** @param {string} [refusal] what is wrong with the message being typed; empty if nothing is */
  function update(refusal) {
    const codeword = encode(message);
    const received = codeword.map((digit, at) => (digit + errors[at]) % base);
    const outputs = simulate(bench.decoder, latency, "code_in", toBits(received));
    const [decoded, syndrome] = [outputs.data_out, outputs.syndrome ?? []].map(toWord);
    const [corrected, failed] = [outputs.corrected[0], outputs.uncorrectable[0]];
    // The decoder's correction is the codeword of the message that it puts out.
    const correction = corrected ? encode(decoded) : received;
    const leader = received.map((digit, at) => (digit - correction[at] + base) % base);
    show("message", message, () => false, message);
    show("codeword", codeword, () => false);
    show("received", received, (at) => errors[at] > 0 && "wrong", errors);
    show("syndrome", syndrome, (at) => syndrome[at] > 0 && "marked");
    show("leader", failed ? [] : leader, (at) => leader[at] > 0 && "marked");
    show("correction", failed ? [] : correction, (at) =>
      failed || correction[at] === codeword[at] ? leader[at] > 0 && "repaired" : "wrong",
    );
    show("decoded", decoded, (at) => decoded[at] !== message[at] && "wrong");
    element("corrected").classList.toggle("raised", corrected === 1);
    element("uncorrectable").classList.toggle("raised", failed === 1);
    if (refusal === undefined) {
      field.value = hexadecimal(toBits(message));
      settled = [...message];
    }
    field.setCustomValidity(refusal ?? "");
    element("refusal").textContent = refusal ?? "";

    const count = damagedSymbols().size;
    const damage = count === 1 ? "1 error" : `${count} errors`;
    const silent = !failed && decoded.join() !== message.join();
    let verdict = count === 0 ? "No error: the word is a codeword." : `${damage}, corrected.`;
    if (failed) verdict = `${damage}: noticed, but no codeword is within reach.`;
    if (silent) verdict = `${damage}: silently wrong. The decoder takes it for another codeword.`;
    element("verdict").textContent = verdict;
    element("verdict").classList.toggle("silent", silent);
  }

  field.addEventListener("input", () => {
    let [word, refusal] = [settled, ""];
    try {
      word = parseMessage(field.value, bench);
    } catch (error) {
      const ways = "Give the symbols with position 0 first, or 0x and the port's value.";
      refusal = `Not taken: ${/** @type {Error} */ (error).message}. ${ways}`;
    }
    message.splice(0, Infinity, ...word);
    update(refusal);
  });
  field.addEventListener("change", () => field.validity.valid && update());
  element("random").addEventListener("click", () => {
    message.forEach((_, at) => (message[at] = randomBelow(base)));
    update();
  });
  element("damage").addEventListener("click", () => {
    const damaged = damagedSymbols();
    const whole = [...errors.keys()].filter((at) => !damaged.has(Math.floor(at / digits)));
    if (whole.length > 0) errors[whole[randomBelow(whole.length)]] = 1 + randomBelow(base - 1);
    update();
  });
  element("clear").addEventListener("click", () => {
    errors.fill(0);
    update();
  });
  element("live").classList.toggle("long", errors.length > 22);
  field.size = Math.max(hexadecimal(toBits(message)).length + 1, 12);
  update();
}

/** @param {HTMLElement} button */
function copy(button) {
  const source = element(button.dataset.source ?? "");
  getSelection()?.selectAllChildren(source);
  // Unlike the clipboard's own interface, this is allowed in a sandboxed frame.
  button.textContent = document.execCommand("copy") ? "Copied" : "Selected";
  if (button.textContent === "Copied") getSelection()?.removeAllRanges();
  setTimeout(() => (button.textContent = "Copy"), 1500);
}

for (const button of document.querySelectorAll("button")) {
  if (button.dataset.source) button.addEventListener("click", () => copy(button));
}
for (const drawing of document.querySelectorAll("div")) {
  if (!drawing.classList.contains("drawing")) continue;
  drawing.addEventListener("click", () => drawing.classList.toggle("zoomed"));
  drawing.addEventListener("keydown", (event) => event.key === "Enter" && drawing.click());
}
// For browsers whose style sheets cannot open them.
addEventListener("beforeprint", () => {
  for (const details of document.querySelectorAll("details")) details.open = true;
});
if (window !== top) {
  // In a frame, a link may resolve against the outer page, and a download may be blocked unseen.
  element("save").hidden = true;
  for (const link of document.querySelectorAll("a")) {
    link.addEventListener("click", (event) => {
      event.preventDefault();
      const section = element(link.hash.slice(1));
      section.tabIndex = -1;
      section.focus({ preventScroll: true });
      scrollTo(0, section.offsetTop);
    });
  }
}
element("save").addEventListener("click", () => {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([element("verilog").textContent ?? ""]));
  link.download = element("save").dataset.name ?? "";
  link.click();
});
const gates = document.getElementById("live")?.dataset.bench;
if (gates) startLive(JSON.parse(gates));

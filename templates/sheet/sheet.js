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

/** @param {Bench} bench */
function startLive(bench) {
  const { base, digits, bits, latency } = bench;
  const toBits = (/** @type {number[]} */ word) => rewrite(word, [base, digits], [2, bits]);
  const toWord = (/** @type {number[]} */ port) => rewrite(port, [2, bits], [base, digits]);
  const encode = (/** @type {number[]} */ word) =>
    toWord(simulate(bench.encoder, latency, "data_in", toBits(word)).code_out);
  const field = /** @type {HTMLInputElement} */ (element("message").lastElementChild);
  const message = Array.from({ length: bench.k * digits }, (_, at) => Number(at % 3 !== 1));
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
    const [, row, value] = element(id).children;
    if (row.childElementCount === 0) {
      let group = row;
      word.forEach((_, at) => {
        if (digits > 1 && at % digits === 0) {
          group = row.appendChild(document.createElement("span"));
          group.className = "symbol";
        }
        const cell = group.appendChild(document.createElement(clicked ? "button" : "span"));
        cell.className = "digit";
        cell.title = `position ${Math.floor(at / digits)}`;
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
    });
    if (value !== field) value.textContent = word.length > 0 ? hexadecimal(toBits(word)) : "none";
  }

  function update() {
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
    if (document.activeElement !== field) {
      field.value = hexadecimal(toBits(message));
      field.setCustomValidity("");
    }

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
    const text = field.value.trim();
    const number = /^(0x[\da-f]+|0b[01]+)$/i.test(text) ? BigInt(text) : -1n;
    const port = toBits(message).map((_, at) => Number((number >> BigInt(at)) & 1n));
    const fits = BigInt(hexadecimal(toBits(toWord(port)))) === number;
    field.setCustomValidity(fits ? "" : "Give a message as 0x… or 0b…");
    if (fits) message.splice(0, Infinity, ...toWord(port));
    update();
  });
  field.addEventListener("blur", update);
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
  field.size = hexadecimal(toBits(message)).length + 1;
  update();
}

/** @param {HTMLElement} button */
async function copy(button) {
  const source = element(button.dataset.source ?? "");
  try {
    await navigator.clipboard.writeText(source.textContent ?? "");
    button.textContent = "Copied";
  } catch {
    getSelection()?.selectAllChildren(source);
    button.textContent = "Selected";
  }
  setTimeout(() => (button.textContent = "Copy"), 1500);
}

for (const button of document.querySelectorAll("button")) {
  if (button.dataset.source) button.addEventListener("click", () => copy(button));
}
for (const drawing of document.querySelectorAll(".drawing")) {
  drawing.addEventListener("click", () => drawing.classList.toggle("zoomed"));
}
element("save").addEventListener("click", () => {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([element("verilog").textContent ?? ""]));
  link.download = element("save").dataset.name ?? "";
  link.click();
});
const gates = document.getElementById("live")?.dataset.bench;
if (gates) startLive(JSON.parse(gates));

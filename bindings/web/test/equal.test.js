// The module gives the bytes that the command gives, although its usize has 32 bits.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { bytesOf, execute, textOf } from "../page/engine.js";
import { JOBS } from "../page/jobs.js";
import { join, split } from "../page/shell.js";
import { inShell } from "./command.js";
import { IS_OPTIMISED, SITE } from "./site.js";

const module = new WebAssembly.Module(SITE.get("hdlgen.wasm") ?? new Uint8Array());
const H = "1 1 1 0 1 0 0\r\n0 1 1 1 0 1 0\r\n1 1 0 1 0 0 1\r\n";
const files = new Map([
  ["h.txt", bytesOf(H)],
  ["wide.txt", new Uint8Array(Buffer.from(`\ufeff${H}`, "utf16le"))],
]);

/** @type {import("../page/request.js").Description} */
const { families } = JSON.parse(textOf(execute(module, "describe").stdout));
const examples = families.flatMap(({ example: [code, circuit, message, word], actions }) => [
  `${code} ${circuit} --effort fast --stats`,
  `+ ${code} ${circuit} --stats`,
  `info ${code}`,
  ...(actions.encode ? [`encode ${code} ${message}`] : []),
  ...(actions.decode ? [`decode ${code} ${word}`] : []),
]);
const listed = readFileSync(new URL("commands.txt", import.meta.url), "utf8").split("\n");

/** One character a byte, so that a difference can be read. @param {Uint8Array} bytes */
const legible = (bytes) => Buffer.from(bytes).toString("latin1");

for (const line of [...examples, ...listed, ...JOBS.map(([, line]) => `+ ${line}`)]) {
  if (!/^[^#]/.test(line) || (line.startsWith("+") && !IS_OPTIMISED)) continue;
  test(line, async () => {
    const words = split(line.replace(/^[!+]/, "")) ?? [];
    const running = inShell(`hdlgen ${join(words)}`, files);
    const [own, native] = [execute(module, { words, files }), await running];
    assert.equal(native.status !== 0, line.startsWith("!"), native.stderr);
    assert.equal(own.stderr, native.stderr);
    assert.equal(own.status, native.status);
    assert.equal(legible(own.stdout), legible(native.stdout));
    const [written, expected] = [own, native].map(({ files }) =>
      [...files].map(([name, bytes]) => [name, legible(bytes)]),
    );
    assert.deepEqual(written, expected);
  });
}

test("words are split and quoted as the shell does", async () => {
  const line = String.raw`a 'b  c'"d\"\e\$" '' \' 'it'\''s' x\ y '$(z) *;' "é<&>" ` + "\\\n last";
  const read = async (/** @type {string} */ words) =>
    String((await inShell(`printf '%s\\0' ${words}`)).stdout)
      .split("\0")
      .slice(0, -1);
  const words = await read(line);
  assert.deepEqual(split(line), words);
  assert.deepEqual(await read(join(words)), words);
  assert.equal(split("a 'b"), undefined);
});

// The command, which the page is held against.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { buffer, text } from "node:stream/consumers";

/**
 * Runs a line in a new folder that holds these files, with `hdlgen` from the PATH.
 * @param {string} line
 * @param {import("../page/engine.js").Files} given
 */
export async function inShell(line, given = new Map()) {
  const cwd = mkdtempSync(`${tmpdir()}/hdlgen-`);
  given.forEach((bytes, name) => writeFileSync(`${cwd}/${name}`, bytes));
  const shell = spawn("sh", ["-c", line], { cwd, stdio: ["ignore", "pipe", "pipe"] });
  const [stdout, stderr] = await Promise.all([
    buffer(shell.stdout),
    text(shell.stderr),
    once(shell, "close"),
  ]);
  const written = readdirSync(cwd).filter((name) => !given.has(name));
  const files = new Map(written.sort().map((name) => [name, readFileSync(`${cwd}/${name}`)]));
  rmSync(cwd, { recursive: true });
  return { status: shell.exitCode, stdout, stderr, files };
}

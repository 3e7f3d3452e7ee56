// Measures the optimised page, which may weigh 2 MB and take a second to show its first circuit.

import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";

import { SITE, launch, serve } from "./site.js";

const bytes = [...SITE.values()].reduce((sum, file) => sum + gzipSync(file).length, 0);
const [address, times] = [await serve(), /** @type {number[]} */ ([])];
while (times.length < 5) {
  const browser = await launch();
  const page = await browser.newPage();
  // A visitor's browser has finished starting.
  await page.waitForTimeout(2000);
  await page.goto(address);
  const shown = await page.waitForFunction(
    () => document.querySelector("pre") && performance.now(),
  );
  times.push(Math.round(Number(await shown.jsonValue())));
  await browser.close();
}
times.sort((a, b) => a - b);
console.log(`${bytes} bytes with gzip; Hamming (7,4) after ${times.join(", ")} ms in new browsers`);
assert.ok(bytes <= 2e6 && times[2] <= 1000);

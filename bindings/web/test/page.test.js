// The page in Chromium, by mouse and keyboard.

import assert from "node:assert/strict";
import { buffer } from "node:stream/consumers";
import { after, test } from "node:test";

import { bytesOf } from "../page/engine.js";
import { JOBS } from "../page/jobs.js";
import { inShell } from "./command.js";
import { launch, serve } from "./site.js";

/** @import {BrowserContextOptions, Page} from "playwright-core" */

const [address, browser] = await Promise.all([serve(), launch()]);
after(() => browser.close());

/** Waits for the work to end, and gives its state. @param {Page} page */
const settled = (page) =>
  page.locator("#result[data-state]:not([data-state=busy])").getAttribute("data-state");

/** @type {(page: Page, selector?: string) => Promise<string>} */
async function shown(page, selector = "#output pre") {
  await settled(page);
  return (await page.textContent(selector)) ?? "";
}

/** @type {(page: Page, name: string) => Promise<void>} */
const turnTo = (page, name) => page.getByRole("radio", { name, exact: true }).click();

/** @type {(page: Page, selector: string) => Promise<string>} */
async function copied(page, selector) {
  await page.click(selector);
  await page.locator(selector, { hasText: "Copied" }).waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}

/** @param {Page} page */
async function downloaded(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  return {
    name: download.suggestedFilename(),
    bytes: await buffer(await download.createReadStream()),
  };
}

/**
 * A visitor with a new profile, whose page must log no error and ask no other server for anything.
 * @param {string} url
 * @param {(page: Page) => Promise<void>} work
 * @param {BrowserContextOptions} options
 */
async function visit(url, work, options = {}) {
  const context = await browser.newContext({
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  const faults = /** @type {string[]} */ ([]);
  context.setDefaultTimeout(120_000);
  context.on("weberror", (fault) => faults.push(String(fault.error())));
  context.on("console", (line) => line.type() === "error" && faults.push(line.text()));
  context.on(
    "request",
    (request) => request.url().startsWith(address) || faults.push(request.url()),
  );
  try {
    const page = await context.newPage();
    await page.goto(url);
    await settled(page);
    await work(page);
    assert.deepEqual(faults, []);
  } finally {
    await context.close();
  }
}

test("the form gives the command line, and that command's HDL, size and data sheet", () =>
  visit(address, async (page) => {
    assert.match(await shown(page), /module hamming_7_4_enc[^]*module hamming_7_4_dec/);
    await page.selectOption("#family", "parity");
    await page.getByLabel("--k", { exact: true }).fill("5");
    await page.getByLabel("--odd").check();
    await page.getByLabel("--format").selectOption("vhdl");
    await page.getByLabel("--target").selectOption("gates");
    const line = await copied(page, "#copy-command");
    assert.equal(line, "hdlgen parity --k 5 --odd --format vhdl --target gates");
    const { stdout } = await inShell(line);
    assert.equal(await shown(page), String(stdout));
    assert.equal(await copied(page, "#copy-output"), String(stdout));
    const { name, bytes } = await downloaded(page);
    assert.deepEqual([name, bytes], [`${/entity (\w+)/.exec(String(stdout))?.[1]}.vhd`, stdout]);
    // The parity of five bits takes four XORs, three deep, and no flip-flop.
    assert.deepEqual(await page.locator("#size td").allTextContents(), ["4", "0", "3"]);

    await page.fill("#command", "hdlgen hamming --n 7 --k 4");
    assert.equal(await page.inputValue("#code-n"), "7");
    await turnTo(page, "Data sheet");
    await page.frameLocator("iframe").getByRole("link", { name: "Matrices" }).click();
    await page
      .frameLocator("iframe")
      .getByRole("heading", { name: "hamming_7_4" })
      .first()
      .waitFor();
    const sheet = await inShell("hdlgen hamming --n 7 --k 4 --format html");
    assert.deepEqual((await downloaded(page)).bytes, sheet.stdout);

    await turnTo(page, "Verify");
    assert.match(
      String((await inShell(await shown(page, "#prove"))).stdout),
      /^PASS hamming_7_4_enc/,
    );
    await turnTo(page, "Error rates");
    await page.getByRole("img", { name: "rates.svg" }).waitFor();
  }));

test("every family opens on a circuit, and every job names one", async () => {
  await visit(address, async (page) => {
    for (const family of await page.locator("#family option").allTextContents()) {
      await page.selectOption("#family", family);
      assert.equal(await settled(page), "done", family);
    }
    await page.selectOption("#job", { label: "Study a matrix from a course" });
    assert.match(await shown(page), /endmodule/);
    await page.selectOption("#family", "crc");
    await page.click("#code-algorithm");
    await page
      .locator("datalist option", { hasText: "CRC-16/XMODEM" })
      .waitFor({ state: "attached" });
  });
  for (const [, line] of JOBS) {
    const { status, stderr } = await inShell(`hdlgen ${line} --effort fast`);
    assert.deepEqual([line, status, stderr], [line, 0, ""]);
  }
});

test("refusals and notes stand beside the form, and a stale result cannot be taken", () =>
  visit(address, async (page) => {
    await page.fill("#code-k", "9");
    const refusal = await inShell("hdlgen hamming --n 7 --k 9 --emit both");
    assert.equal(await shown(page, "#messages .error"), refusal.stderr.trim());
    assert.ok((await page.isDisabled("#download")) && (await page.isDisabled("#copy-output")));
    const doubtful = "hdlgen info reed-solomon --n 120 --k 110";
    await page.fill("#command", doubtful);
    assert.equal(await shown(page, "#messages .note"), (await inShell(doubtful)).stderr.trim());
    assert.ok(await page.isEnabled("#download"));
    await page.fill("#command", "hdlgen verify hamming --k 4");
    assert.match(await shown(page, "#messages"), /installed command/);
  }));

test("a pasted or opened matrix encodes and decodes, and a link restores all of it", () =>
  visit(address, async (page) => {
    await page.selectOption("#family", "linear");
    await page.getByLabel("--check", { exact: true }).fill("1 1 0\n1 0 1\n");
    await turnTo(page, "Encode");
    await page.getByLabel("word", { exact: true }).fill("1");
    assert.match(await shown(page), /\b111\b/);

    const bytes = bytesOf("1 1 0 0 0\n1 0 1 0 0\n1 0 0 1 0\n1 0 0 0 1\n");
    const opening = page.getByRole("button", { name: "Open a file for --check" }).click();
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), opening]);
    await chooser.setFiles({
      name: "my h.txt",
      mimeType: "text/plain",
      buffer: Buffer.from(bytes),
    });
    await page.getByRole("button", { name: "Download my h.txt" }).waitFor();
    await page.selectOption("#circuit-emit", "decoder");
    await turnTo(page, "Decode");
    await page.getByLabel("word", { exact: true }).fill("10110");
    const steps = await shown(page);
    assert.match(steps, /^syndrome +1001[^]*codeword=11111/m);
    const native = await inShell(await page.inputValue("#command"), new Map([["my h.txt", bytes]]));
    assert.equal(steps, String(native.stdout));

    await visit(await copied(page, "#share"), async (other) => {
      assert.equal(await shown(other), steps);
      assert.equal(await other.inputValue("#code-check"), String(Buffer.from(bytes)));
      await turnTo(other, "HDL");
      assert.equal(
        await other.inputValue("#command"),
        "hdlgen linear --check 'my h.txt' --emit decoder",
      );
    });
  }));

test("long work shows its progress, leaves the page free, and stops", () =>
  visit(address, async (page) => {
    await page.fill(
      "#command",
      "hdlgen crc --algorithm CRC-32 --emit step --data-width 32 --effort high",
    );
    await page.locator("#status", { hasText: "optimising" }).waitFor();
    await page.getByRole("button", { name: "Stop" }).click();
    assert.equal(await settled(page), "stopped");
    await page.getByRole("button", { name: "Run again" }).click();
    await page.locator("#status", { hasText: "optimising" }).waitFor();
    await page.fill("#command", "hdlgen encode crc --algorithm CRC-32 123456789");
    assert.match(await shown(page), /cbf43926/);
  }));

test("markup in a link stays text, and a damaged link says so", async () => {
  const markup = "<u>x</u>";
  const fields = {
    code: `huffman --weights '${markup}.txt'`,
    [`file:${markup}.txt`]: btoa(`${markup} 3\nb 1\nc 1\n`),
  };
  await visit(`${address}#${new URLSearchParams({ view: "info", ...fields })}`, async (page) => {
    assert.ok((await shown(page)).includes(markup));
    assert.equal(await page.locator("u").count(), 0);
    await turnTo(page, "Data sheet");
    await page.frameLocator("iframe").getByText(markup).first().waitFor();
    assert.equal(await page.frameLocator("iframe").locator("u").count(), 0);
    for (const [key, value, cause] of [
      ["code", `hamming --layout '${markup}'`, "--layout"],
      [markup, "1", "damaged"],
    ]) {
      await page.goto(`${address}#${new URLSearchParams([[key, value]])}`);
      await page.locator(".error", { hasText: cause }).waitFor();
      assert.ok((await shown(page, ".error")).includes(markup));
      assert.equal(await page.locator("u").count(), 0);
    }
  });
});

test("the keyboard reaches the form and the views", () =>
  visit(address, async (page) => {
    const press = async (/** @type {string} */ keys) => {
      for (const key of keys.split(" ")) await page.keyboard.press(key);
    };
    await press("Tab Tab Tab Tab Tab 6 Tab 3 Enter");
    assert.match(await shown(page), /module hamming_6_3_dec/);
    await press(`${"Shift+Tab ".repeat(5)}Enter Tab ArrowRight ArrowRight`);
    assert.equal(await page.inputValue("#command"), "hdlgen info hamming --n 6 --k 3");
  }));

test("a dark phone gets a dark page that fits, with refusals in sight", () => {
  const viewport = { width: 360, height: 700 };
  const work = async (/** @type {Page} */ page) => {
    const paper = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    assert.ok(
      paper.match(/\d+/g)?.every((level) => Number(level) < 64),
      paper,
    );
    await page.fill("#code-k", "9");
    const box = await page.locator(".error").boundingBox();
    assert.ok(box && box.y >= 0 && box.y + box.height <= viewport.height);
    await page.fill("#code-k", "4");
    await page.getByRole("button", { name: "See the result" }).tap();
    for (const view of await page.getByRole("radio").all()) {
      await view.tap();
      assert.equal(await settled(page), "done");
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
    }
  };
  return visit(address, work, { viewport, hasTouch: true, colorScheme: "dark" });
});

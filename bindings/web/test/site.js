// The built page, a server for it, and a browser.

import { execSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { extname } from "node:path";

export const IS_OPTIMISED = process.env.PROFILE !== "dev";
const FOLDER = IS_OPTIMISED ? "target/web" : "target/web-dev";
const TYPES = new Map([
  [".html", "text/html"],
  [".css", "text/css"],
  [".js", "text/javascript"],
]);

export const SITE = new Map(
  readdirSync(FOLDER).map((name) => [name, readFileSync(`${FOLDER}/${name}`)]),
);

/** Serves the page from a subfolder, and knows no type for WebAssembly, as plain hosts do. */
export async function serve() {
  const server = createServer(({ url }, response) => {
    const name = url?.replace("/tools/hdlgen/", "") || "index.html";
    const type = TYPES.get(extname(name)) ?? "application/octet-stream";
    response.writeHead(SITE.has(name) ? 200 : 404, { "content-type": type }).end(SITE.get(name));
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return `http://127.0.0.1:${port}/tools/hdlgen/`;
}

export function launch() {
  /** Unlike `import`, this looks in NODE_PATH. @type {import("playwright-core")} */
  const { chromium } = createRequire(import.meta.url)("playwright-core");
  const executablePath = execSync("command -v chromium", { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

// A request as the part of an address behind `#`, which browsers send to no server.

import { Request, VIEWS } from "./request.js";
import { join, split } from "./shell.js";

/** Browsers drop addresses of a few times this. */
export const MAX_LINKED_BYTES = 256 << 10;
const FILE = "file:";

/** @param {Uint8Array} bytes */
export const base64 = (bytes) =>
  btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));

/** @param {Request} request */
export const unlinkedFiles = (request) =>
  [...request.namedFiles]
    .filter(([, bytes]) => bytes.length > MAX_LINKED_BYTES)
    .map(([name]) => name);

/** @param {Request} request */
export function fragmentOf(request) {
  const fields = new URLSearchParams({ view: request.view, code: join(request.code) });
  request.own.forEach(
    (words, action) => words.length && fields.set(action || "circuit", join(words)),
  );
  for (const [name, bytes] of request.namedFiles) {
    if (bytes.length <= MAX_LINKED_BYTES) fields.set(FILE + name, base64(bytes));
  }
  return `#${fields}`;
}

/**
 * Throws where the link is damaged.
 * @param {string} fragment
 * @param {import("./request.js").Family[]} families
 */
export function requestOf(fragment, families) {
  const request = new Request(families);
  for (const [key, value] of new URLSearchParams(fragment.slice(1))) {
    const words = split(value);
    if (key.startsWith(FILE)) {
      request.files.set(
        key.slice(FILE.length),
        Uint8Array.from(atob(value), (it) => it.charCodeAt(0)),
      );
    } else if (!words) throw new Error(`a quote is left open in its ${key}`);
    else if (key === "view" && VIEWS.has(value)) request.view = value;
    else if (key === "code") request.code = words;
    else if (key === "circuit") request.own.set("", words);
    else if (VIEWS.get(key)?.action) request.own.set(key, words);
    else throw new Error(`the page knows no ${key}=${value}`);
  }
  return request;
}

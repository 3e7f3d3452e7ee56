// Words as a POSIX shell writes and reads them.

/** @param {string} word */
const quote = (word) =>
  /^[\w+,./:=@^-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** @param {string[]} words */
export const join = (words) => words.map(quote).join(" ");

/** @type {(piece: string, single?: string, double?: string, escaped?: string) => string} */
const unquote = (_, single, double, escaped) =>
  single ?? double?.replace(/\\\n|\\([$`"\\])/g, "$1") ?? (escaped === "\n" ? "" : escaped) ?? "";

/**
 * Nothing is expanded.
 * @param {string} line
 * @returns {string[] | undefined} nothing where a quote is left open
 */
export function split(line) {
  const quoted = /'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)/gs;
  const word = new RegExp(`(?:${quoted.source}|[^\\s'"\\\\])+`, "gs");
  if (line.replace(word, "").trim()) return undefined;
  const words = (line.match(word) ?? []).filter((typed) => typed !== "\\\n");
  return words.map((typed) => typed.replace(quoted, unquote));
}

// `make lint` installs these packages, and names their folder in NODE_PATH.
const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
  js.configs.recommended,
  { languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["bindings/web/**"], languageOptions: { sourceType: "module" } },
  { files: ["bindings/web/test/**"], languageOptions: { globals: globals.node } },
];

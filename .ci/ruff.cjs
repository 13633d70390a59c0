// Runs ruff's linter and formatter, from its WebAssembly build, since Debian 12 has no ruff package.
// Usage: node ruff.cjs SETTINGS_AS_JSON [--write] FILE...
const fs = require("fs");
const { PositionEncoding, Workspace } = require("@astral-sh/ruff-wasm-nodejs");

const [settings, ...files] = process.argv.slice(2);
const writes = files[0] === "--write" && files.shift();
const ruff = new Workspace(JSON.parse(settings), PositionEncoding.Utf16);
const complain = (sentence) => {
  console.log(sentence);
  process.exitCode = 1;
};
for (const file of files) {
  let text = fs.readFileSync(file, "utf8");
  // This build takes every file for a module, and stubs are laid out otherwise.
  const formatted = file.endsWith(".pyi") ? text : ruff.format(text);
  if (writes) {
    fs.writeFileSync(file, (text = formatted));
  } else if (formatted !== text) {
    complain(`${file}: ruff format would change it`);
  }
  for (const { code, message, start_location: place } of ruff.check(text)) {
    if (!(file.endsWith(".pyi") && ["F821", "I001"].includes(code))) {
      complain(`${file}:${place.row}:${place.column}: ${code} ${message}`);
    }
  }
}

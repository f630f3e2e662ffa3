// Compiles a folder of Solidity, and writes the build-info that Hardhat 2 would.
// Arguments: the folder, OpenZeppelin's package, and the file to write.
const fs = require("fs");
const path = require("path");
const solc = require("solc");

const [folder, openZeppelin, target] = process.argv.slice(2);
const PACKAGE = "@openzeppelin/contracts/";
const sources = {};

function add(name) {
  if (sources[name]) return;
  const file = name.startsWith(PACKAGE) ? path.join(openZeppelin, name.slice(PACKAGE.length)) : path.join(folder, path.basename(name));
  sources[name] = { content: fs.readFileSync(file, "utf8") };
  for (const [, imported] of sources[name].content.matchAll(/^import [^"]*"(.*?)"/gm)) {
    add(imported.startsWith(".") ? path.posix.join(path.posix.dirname(name), imported) : imported);
  }
}

fs.readdirSync(folder).forEach((file) => add("contracts/" + file));
const wanted = { "*": ["abi", "metadata", "evm.bytecode", "evm.deployedBytecode"] };
const own = Object.keys(sources).filter((name) => !name.startsWith(PACKAGE));
const input = {
  language: "Solidity",
  sources,
  settings: { evmVersion: "cancun", outputSelection: Object.fromEntries(own.map((name) => [name, wanted])) },
};
const output = JSON.parse(solc.compile(JSON.stringify(input)));
const errors = (output.errors ?? []).filter((error) => error.severity === "error");
if (errors.length > 0) throw new Error(errors.map((error) => error.formattedMessage).join("\n"));
fs.writeFileSync(target, JSON.stringify({ _format: "hh-sol-build-info-1", solcLongVersion: solc.version(), input, output }));

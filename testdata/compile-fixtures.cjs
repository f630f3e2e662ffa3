// Each X.sol gives the ABI and bytecode of its contract X. A case with a solc/ folder gets the
// compiler's standard JSON output instead.
const fs = require("fs");
const path = require("path");
const solc = require("solc");

const snake = (name) => name.replace(/(?<=[a-z])(?=[A-Z])|(?<=.)(?=[A-Z][a-z])/g, "_").toLowerCase();

function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text + "\n");
}

for (const name of fs.readdirSync("testdata/evm")) {
  const folder = path.join("testdata/evm", name);
  if (!fs.existsSync(path.join(folder, "sol"))) continue;
  const files = fs.readdirSync(path.join(folder, "sol"));
  const output = JSON.parse(solc.compile(JSON.stringify({
    language: "Solidity",
    sources: Object.fromEntries(files.map((file) => [file, { content: fs.readFileSync(path.join(folder, "sol", file), "utf8") }])),
    settings: {
      evmVersion: "london",
      viaIR: name === "multisig",
      optimizer: { enabled: true },
      metadata: { appendCBOR: false },
      outputSelection: { "*": { "": name === "types" ? ["ast"] : [], "*": ["abi", "devdoc", "userdoc", "evm.bytecode.object", "evm.bytecode.linkReferences"] } },
    },
  })));
  for (const error of output.errors ?? []) console.error(error.formattedMessage);
  if (output.errors?.some((error) => error.severity === "error")) process.exit(1);
  if (fs.existsSync(path.join(folder, "solc"))) {
    write(path.join(folder, "solc/output.json"), name === "types"
      ? JSON.stringify(output)
      : JSON.stringify({ contracts: output.contracts }, null, 1));
    continue;
  }
  for (const file of files) {
    const name = path.basename(file, ".sol");
    const { abi, evm } = output.contracts[file][name];
    write(path.join(folder, "abi/v1_0_0", snake(name) + ".json"), "[\n" + abi.map((entry) => JSON.stringify(entry)).join(",\n") + "\n]");
    write(path.join(folder, "bytecode/v1_0_0", snake(name) + ".bin"), evm.bytecode.object);
  }
}

// The examples stand alone, so each has its own copy of what its config names.
for (const example of fs.readdirSync("examples")) {
  const config = path.join("examples", example, "operations_gen_config.yaml");
  if (!fs.existsSync(config)) continue;
  for (const [, name] of fs.readFileSync(config, "utf8").matchAll(/contract_name: (\w+)/g)) {
    for (const file of [`abi/v1_0_0/${snake(name)}.json`, `bytecode/v1_0_0/${snake(name)}.bin`]) {
      const source = ["vault", "multisig"].map((folder) => path.join("testdata/evm", folder, file)).find(fs.existsSync);
      write(path.join("examples", example, file), fs.readFileSync(source, "utf8").trimEnd());
    }
  }
}

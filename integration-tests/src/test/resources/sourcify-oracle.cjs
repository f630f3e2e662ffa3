// Prints what lib-sourcify finds when it compiles a submission and holds it against a node.
// Argument: a JSON file with the node's URL, the address, the input, the version and the contract.
const fs = require("fs");
const solc = require("solc");
const { SolidityCompilation, SourcifyChain, Verification, setLibSourcifyLoggerLevel } = require("@ethereum-sourcify/lib-sourcify");

const given = JSON.parse(fs.readFileSync(process.argv[2], "utf8"));
const compiler = {
  async compile(version, input) {
    if (!solc.version().startsWith(version.replace(/^v/, ""))) throw new Error("no compiler " + version);
    return JSON.parse(solc.compile(JSON.stringify(input)));
  },
};

async function main() {
  setLibSourcifyLoggerLevel(0);
  const colon = given.contract.lastIndexOf(":");
  const target = { path: given.contract.slice(0, colon), name: given.contract.slice(colon + 1) };
  const chain = new SourcifyChain({ name: "local", chainId: 31337, rpcs: [{ rpc: given.url }], supported: true });
  const verification = new Verification(new SolidityCompilation(compiler, given.version, given.input, target), chain, given.address);
  await verification.verify();
  console.log(verification.status.runtimeMatch);
  process.exit(0);
}

main();

// Writes an ABI in each form that ethers has. Usage: node ethers-formats.cjs abi.json folder
const fs = require("fs");
const { Interface } = require("ethers");

const abi = new Interface(fs.readFileSync(process.argv[2], "utf8"));
const write = (name, text) => fs.writeFileSync(`${process.argv[3]}/${name}.json`, text);
write("Json", abi.formatJson());
write("Full", JSON.stringify(abi.format(false)));
write("Minimal", JSON.stringify(abi.format(true)));

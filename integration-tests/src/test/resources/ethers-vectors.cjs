// Reads a JSON list of ABIs, and writes for each entry of each ABI seeded random values with the
// bytes that ethers gives them. Usage: node ethers-vectors.cjs abis.json vectors.json
const fs = require("fs");
const ethers = require("ethers");

const coder = ethers.AbiCoder.defaultAbiCoder();
const ROUNDS = 3;
let state = 1;

function below(n) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * n);
}
const pick = (choices) => choices[below(choices.length)];
const bytes = (length) => ethers.hexlify(Uint8Array.from({ length }, () => below(256)));

function integer(signed, bits) {
  const span = 1n << BigInt(bits);
  const min = signed ? -span / 2n : 0n;
  return pick([min, min + span - 1n, 0n, min + BigInt(bytes(bits / 8)), min + BigInt(bytes(bits / 8))]);
}

// ethers has no function or fixed-point type, nor a library's enums and contracts. The ABI
// specification encodes each as one that it has.
function wire(p) {
  const [, base, brackets] = p.type.match(/^([^[]*)(.*)$/);
  if (base === "tuple") return `(${p.components.map(wire)})${brackets}`;
  if (/^[A-Z]/.test(base)) return (p.internalType.startsWith("enum") ? "uint8" : "address") + brackets;
  return base.replace("function", "bytes24").replace(/fixed(\d+)x\d+/, "int$1") + brackets;
}
const spelt = (p) => (p.type.startsWith("tuple") ? `(${p.components.map(spelt)})${p.type.slice(5)}` : p.type);

// Returns the value for ethers, and the value for Java.
function value(p) {
  const array = p.type.match(/^(.*)\[(\d*)\]$/);
  if (array) return values(Array(array[2] ? +array[2] : below(3)).fill({ ...p, type: array[1] }));
  if (p.type === "tuple") return values(p.components);
  const number = wire(p).match(/^(u?)int(\d*)$/);
  if (number) {
    // The ABI does not say how many members an enum has.
    const n = p.internalType?.startsWith("enum") ? BigInt(below(2)) : integer(!number[1], +number[2] || 256);
    const fixed = p.type.match(/x(\d+)$/);
    return [n, fixed ? ethers.formatUnits(n, +fixed[1]) : n.toString()];
  }
  const type = wire(p);
  const plain =
    type === "bool" ? below(2) === 1
    : type === "address" ? ethers.getAddress(bytes(20))
    : type === "string" ? pick(["", "plain", "é€😀\u0000\"\\", "x".repeat(32), "ü".repeat(40)])
    : bytes(+type.slice(5) || pick([0, 1, 31, 32, 33, 70]));
  return [plain, plain];
}
function values(parameters) {
  const all = parameters.map(value);
  return [all.map((each) => each[0]), all.map((each) => each[1])];
}

function vector(entry) {
  const kind = entry.type ?? "function";
  const inputs = entry.inputs ?? [];
  const outputs = entry.outputs ?? [];
  const signature = `${entry.name}(${inputs.map(spelt)})`;
  const [args, javaArgs] = values(inputs);
  if (kind === "event") {
    const topics = entry.anonymous ? [] : [ethers.id(signature)];
    inputs.forEach((p, i) => {
      if (p.indexed && /^(string|bytes|tuple.*|.*\])$/.test(p.type)) topics.push((javaArgs[i] = bytes(32)));
      else if (p.indexed) topics.push(coder.encode([wire(p)], [args[i]]));
    });
    const data = coder.encode(inputs.filter((p) => !p.indexed).map(wire), args.filter((_, i) => !inputs[i].indexed));
    return { kind, signature, args: javaArgs, topics, data };
  }
  const [results, javaResults] = values(outputs);
  let data = ethers.id(signature).slice(0, 10) + coder.encode(inputs.map(wire), args).slice(2);
  let result = coder.encode(outputs.map(wire), results);
  const isLibrary = inputs.some((p) => /^[A-Z]/.test(p.type));
  const standard = [...inputs, ...outputs].every((p) => wire(p) === spelt(p)) && !/"name":"[^"]*[^\w$"]/.test(JSON.stringify(entry));
  if (kind === "function" && standard) {
    const contract = new ethers.Interface([{ ...entry, type: kind }]);
    data = contract.encodeFunctionData(contract.fragments[0], args);
    result = contract.encodeFunctionResult(contract.fragments[0], results);
  }
  return { kind, name: entry.name, signature, isLibrary, args: javaArgs, data, results: javaResults, result };
}

const abis = JSON.parse(fs.readFileSync(process.argv[2], "utf8"));
const named = (entry) => ["function", "event", "error"].includes(entry.type ?? "function");
const all = abis.map((abi) => abi.filter(named).flatMap((entry) => Array.from({ length: ROUNDS }, () => vector(entry))));
fs.writeFileSync(process.argv[3], JSON.stringify(all));

// Prints what Anchor makes of random values, for each IDL: node anchor.js ROUNDS FILE...
const fs = require("fs");
const modern = require("@anchor-lang/core");
const legacy = require("@coral-xyz/anchor");
const { randomValues } = require("./values.js");

const camel = require("camelcase");

const room = Buffer.alloc(2 << 20);

// The length that `encode` returns is wrong behind an empty struct.
function encoded(layout, value) {
  layout.encode(value, room.fill(0));
  return room.subarray(0, layout.getSpan(room)).toString("hex");
}

const flat = (accounts, group = "") =>
  accounts.flatMap((each) => (each.accounts ? flat(each.accounts, `${group}${each.name}.`) : [{ ...each, path: group + each.name }]));

function read(file) {
  const text = fs.readFileSync(file, "utf8");
  return file.endsWith(".js") ? Function(text.replace("export const IDL =", "return"))() : JSON.parse(text);
}

// Its coders have room for 1,000 bytes, so their layouts are used.
function instruction(idl, anchor, item, random) {
  const coder = new anchor.BorshInstructionCoder({ ...idl, instructions: [item] });
  const [theirs, ours] = random.fields(item.args);
  const [entry] = (coder.ixLayouts ?? coder.ixLayout).values();
  const bare = new anchor.BorshInstructionCoder({ ...idl, instructions: [{ ...item, args: [] }] });
  const start = item.discriminant ? Buffer.from(item.discriminant.value) : bare.encode(item.name, {});
  const flags = flat(item.accounts).map((each) => [each.path, Boolean(each.signer ?? each.isSigner), Boolean(each.writable ?? each.isMut)]);
  return { value: ours, hex: start.toString("hex") + encoded(entry.layout ?? entry, theirs), flags, theirs };
}

function account(idl, anchor, item, random) {
  const coder = new anchor.BorshAccountsCoder({ ...idl, accounts: [item] });
  const [theirs, ours] = random.definition(item.type ? item : idl.types.find((each) => each.name === item.name));
  const [entry] = coder.accountLayouts.values();
  const start = (anchor === legacy ? legacy.BorshAccountsCoder : coder).accountDiscriminator(item.name);
  return { value: ours, hex: start.toString("hex") + encoded(entry.layout ?? entry, theirs) };
}

function event(idl, anchor, item, random) {
  const coder = new anchor.BorshEventCoder({ ...idl, events: [item] });
  const [theirs, ours] = item.fields ? random.fields(item.fields) : random.definition(idl.types.find((each) => each.name === item.name));
  const [entry] = coder.layouts.values();
  const start = anchor === legacy ? legacy.eventDiscriminator(item.name) : Buffer.from(entry.discriminator);
  return { value: ours, hex: start.toString("hex") + encoded(entry.layout ?? entry, theirs) };
}

// Anchor's client is given every account that is neither fixed nor derived, and no node.
async function addresses(idl, item, theirs, random) {
  const programId = idl.address || random.key().toBase58();
  const program = new modern.Program({ ...idl, address: programId, instructions: [item], accounts: [], events: [], types: idl.types ?? [] }, { connection: null });
  const all = flat(item.accounts).filter((each) => !each.path.includes("."));
  const given = all.filter((each) => !each.address && !each.pda).map((each) => [each.name, random.key()]);
  const [method] = Object.values(program.methods);
  const builder = method(...item.args.map((each) => theirs[each.name])).accountsPartial(Object.fromEntries(given.map(([name, key]) => [camel(name), key])));
  await builder.pubkeys().catch(() => {});
  // It drops the sign of a seed, which Rust's to_le_bytes does not.
  const isNegative = (seed) => seed.kind === "arg" && /^-\d+$/.test(theirs[seed.path]);
  const found = all.filter((each) => (each.address || each.pda) && !each.optional && !each.pda?.seeds.some(isNegative)).map((each) => [each.name, builder._accounts[camel(each.name)]]);
  return { programId, given: Object.fromEntries(given), found: Object.fromEntries(found) };
}

async function casesOf(file, rounds) {
  const idl = read(file);
  const anchor = idl.metadata?.spec ? modern : legacy;
  const cases = [];
  for (const [kind, make] of Object.entries({ instruction, account, event })) {
    for (const item of idl[kind + "s"] ?? []) {
      for (let round = 0; round < rounds; round++) {
        const random = randomValues(idl, `${item.name} ${round}`);
        try {
          const { theirs, ...made } = make(idl, anchor, item, random);
          const more = theirs && anchor === modern ? await addresses(idl, item, theirs, random) : {};
          const namesakes = idl[kind + "s"].filter((each) => each.name === item.name);
          cases.push({ kind, name: item.name, nth: namesakes.indexOf(item), ...made, ...more });
        } catch (error) {
          cases.push({ kind, name: item.name, refused: error.message });
        }
      }
    }
  }
  return cases;
}

if (require.main === module) {
  const [rounds, ...files] = process.argv.slice(2);
  Promise.all(files.map((file) => casesOf(file, Number(rounds)))).then((all) => console.log(JSON.stringify(all)));
}

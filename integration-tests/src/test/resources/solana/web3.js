// Prints seeded transactions as web3.js signs them, and derived addresses: node web3.js COUNT
const { createHash } = require("crypto");
const { AddressLookupTableAccount, Keypair, PublicKey, TransactionMessage, VersionedTransaction } = require("@solana/web3.js");

let counter = 0;
const bytes = (count) => createHash("shake256", { outputLength: count }).update(String(counter++)).digest();
const below = (limit) => bytes(2).readUInt16LE() % limit;
const some = (most, make) => Array.from({ length: below(most + 1) }, make);
const key = () => new PublicKey(Buffer.concat([Buffer.alloc(below(8) === 0 ? 2 : 0), bytes(32)]).subarray(0, 32));

function transaction() {
  const seeds = [bytes(32), bytes(32), bytes(32)];
  const keypairs = seeds.map((seed) => Keypair.fromSeed(seed));
  const keys = [...keypairs.map((each) => each.publicKey), ...Array.from({ length: 8 }, key)];
  const instructions = some(3, () => ({
    programId: keys[8 + below(3)],
    keys: some(6, () => below(keys.length)).map((i) => ({ pubkey: keys[i], isSigner: i < 3 && below(2) === 0, isWritable: below(2) === 0 })),
    data: bytes(below(160)),
  }));
  const tables = below(2) === 0 ? null : some(2, () => ({ key: key(), state: { addresses: some(9, () => keys[below(keys.length)]) } }));
  const blockhash = key().toBase58();
  const unsigned = new TransactionMessage({ payerKey: keys[0], recentBlockhash: blockhash, instructions });
  const message = tables ? unsigned.compileToV0Message(tables.map((each) => new AddressLookupTableAccount(each))) : unsigned.compileToLegacyMessage();
  const signed = new VersionedTransaction(message);
  signed.sign(keypairs.filter((each) => message.staticAccountKeys.some((other, i) => other.equals(each.publicKey) && message.isAccountSigner(i))));
  return {
    seeds: seeds.map((seed) => seed.toString("hex")),
    secret: JSON.stringify([...keypairs[0].secretKey]),
    blockhash,
    instructions: instructions.map((each) => ({
      program: each.programId,
      accounts: each.keys.map((meta) => ({ address: meta.pubkey, signer: meta.isSigner, writable: meta.isWritable })),
      data: each.data.toString("hex"),
    })),
    tables: tables?.map((each) => ({ address: each.key, addresses: each.state.addresses })),
    hex: Buffer.from(signed.serialize()).toString("hex"),
  };
}

function derived() {
  const program = key();
  const seeds = some(15, () => bytes(below(33)));
  const [address, bump] = PublicKey.findProgramAddressSync(seeds, program);
  return { program, seeds: seeds.map((seed) => seed.toString("hex")), address, bump };
}

const length = Number(process.argv[2]);
console.log(JSON.stringify({ transactions: Array.from({ length }, transaction), derived: Array.from({ length }, derived) }));

// Times Anchor's coder, and prints a line for each sample: its bytes, and nanoseconds to encode and to decode it.
const { BN, BorshCoder, web3 } = require("@anchor-lang/core");

const [gateway, whirlpool] = process.argv.slice(2).map((file) => new BorshCoder(require(file)));
const ROUNDS = 9;
const CALLS = 20000;

async function nanoseconds(work) {
  const times = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const start = process.hrtime.bigint();
    for (let i = 0; i < CALLS; i++) {
      const result = work();
      if (result instanceof Promise) await result;
    }
    times.push(Number(process.hrtime.bigint() - start) / CALLS);
  }
  return Math.round(times.slice(1).sort((a, b) => a - b)[ROUNDS >> 1]);
}

async function main() {
  const key = new web3.PublicKey(Buffer.alloc(32, 7));
  const deposit = {
    amount: new BN("1000000000"),
    receiver: Array(20).fill(1),
    revert_options: { revert_address: key, abort_address: Array(20).fill(2), call_on_revert: true, revert_message: Buffer.alloc(40, 3), on_revert_gas_limit: new BN(200000) },
  };
  const data = gateway.instruction.encode("deposit", deposit);
  console.log(data.toString("hex"), await nanoseconds(() => gateway.instruction.encode("deposit", deposit)), await nanoseconds(() => gateway.instruction.decode(data)));

  const account = Buffer.concat([whirlpool.accounts.accountDiscriminator("Whirlpool"), Buffer.alloc(whirlpool.accounts.size("Whirlpool") - 8, 1)]);
  const pool = whirlpool.accounts.decode("Whirlpool", account);
  console.log(account.toString("hex"), await nanoseconds(() => whirlpool.accounts.encode("Whirlpool", pool)), await nanoseconds(() => whirlpool.accounts.decode("Whirlpool", account)));
}

main();

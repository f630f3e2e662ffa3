// What LiteSVM says of a transaction, in the shapes of Solana's JSON-RPC.
const {toBase58} = require('./wire.js');

// It names its errors only as Rust prints them, such as InstructionError(0, Custom(6006)).
function errorOf(text) {
  const [, name, inner, field] = /^(\w+)(?:\((.*)\)| \{ (.*) \})?$/s.exec(text) ?? [, text];
  if (field !== undefined) return {[name]: {[field.split(': ')[0]]: Number(field.split(': ')[1])}};
  if (inner === undefined) return name;
  const [, index, cause] = /^(\d+)(?:, (.*))?$/s.exec(inner) ?? [];
  return {[name]: index === undefined ? inner : cause === undefined ? Number(index) : [Number(index), errorOf(cause)]};
}

function outcomeOf(result) {
  const meta = result.meta ? result.meta() : result;
  const returned = meta.returnData();
  const inner = meta.innerInstructions().map((group, index) => ({
    index,
    instructions: group.map((each) => ({
      programIdIndex: each.instruction().programIdIndex(),
      accounts: [...each.instruction().accounts()],
      data: toBase58(each.instruction().data()),
      stackHeight: each.stackHeight(),
    })),
  }));
  return {
    err: result.err ? errorOf(/err: (.*?), meta: /s.exec(result.toString())[1]) : null,
    logs: meta.logs(),
    units: meta.computeUnitsConsumed(),
    returnData: returned.data().length === 0
      ? null
      : {programId: toBase58(returned.programId()), data: [Buffer.from(returned.data()).toString('base64'), 'base64']},
    innerInstructions: inner.filter((group) => group.instructions.length > 0),
  };
}

module.exports = {outcomeOf};

// Base 58, and a transaction's bytes.
const DIGITS = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz';
const LARGEST_TRANSACTION = 1232;

class Refusal extends Error {
  constructor(code, message, data) {
    super(message);
    this.reply = {code, message, data};
  }
}

function toBase58(bytes) {
  let text = '';
  for (let rest = BigInt('0x0' + Buffer.from(bytes).toString('hex')); rest > 0n; rest /= 58n) {
    text = DIGITS[Number(rest % 58n)] + text;
  }
  const zeros = bytes.findIndex((byte) => byte !== 0);
  return '1'.repeat(zeros < 0 ? bytes.length : zeros) + text;
}

function keyOf(text) {
  const digits = typeof text === 'string' && text.length <= 44 ? [...text].map((digit) => DIGITS.indexOf(digit)) : [-1];
  const value = digits.reduce((sum, digit) => sum * 58n + BigInt(digit), 0n);
  const key = Buffer.from(value.toString(16).padStart(64, '0'), 'hex');
  if (digits.includes(-1) || key.length !== 32 || toBase58(key) !== text) throw new Refusal(-32602, 'Invalid param: not a public key');
  return key;
}

// LiteSVM aborts its process on bytes that it cannot read, so they are all read here first.
function parse(bytes) {
  let at = 0;
  const check = (holds) => {
    if (!holds) throw new Refusal(-32602, 'failed to deserialize the transaction');
  };
  const take = (count) => {
    check(at + count <= bytes.length);
    return bytes.subarray(at, (at += count));
  };
  const length = () => {
    const low = take(1)[0];
    const high = low < 0x80 ? 0 : take(1)[0];
    check(low < 0x80 || (high > 0 && high < 0x80));
    return (low & 0x7f) | (high << 7);
  };
  const list = (item) => Array.from({length: length()}, item);
  const indexes = () => [...take(length())];

  check(bytes.length <= LARGEST_TRANSACTION && bytes[0] < 0x80);
  const signatures = list(() => toBase58(take(64)));
  const version = bytes[at] >= 0x80 ? take(1)[0] - 0x80 : 'legacy';
  const [numRequiredSignatures, numReadonlySignedAccounts, numReadonlyUnsignedAccounts] = take(3);
  const keys = list(() => take(32));
  const recentBlockhash = toBase58(take(32));
  const instructions = list(() => ({programIdIndex: take(1)[0], accounts: indexes(), data: take(length())}));
  const lookups = version === 0 ? list(() => ({table: take(32), writable: indexes(), readonly: indexes()})) : [];
  const count = lookups.reduce((sum, each) => sum + each.writable.length + each.readonly.length, keys.length);
  check(at === bytes.length && (version === 0 || version === 'legacy'));
  check(signatures.length === numRequiredSignatures && numReadonlySignedAccounts < numRequiredSignatures);
  check(numRequiredSignatures + numReadonlyUnsignedAccounts <= keys.length);
  check(instructions.every((each) => each.programIdIndex < keys.length && each.accounts.every((index) => index < count)));
  const header = {numRequiredSignatures, numReadonlySignedAccounts, numReadonlyUnsignedAccounts};
  return {bytes, signatures, version, header, keys, recentBlockhash, instructions, lookups};
}

module.exports = {Refusal, toBase58, keyOf, parse};

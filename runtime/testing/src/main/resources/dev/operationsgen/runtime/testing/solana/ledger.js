// Blocks, expiry, commitment and history around LiteSVM, which has none of them.
const {createHash, randomBytes} = require('crypto');
const {toBase58, keyOf} = require('./wire.js');
const {outcomeOf} = require('./outcome.js');

const LIFETIME = 150;
const FIRST_HEIGHT = 1000;
const BUDGET = keyOf('ComputeBudget111111111111111111111111111111');
const LOADER = keyOf('BPFLoaderUpgradeab1e11111111111111111111111');
const TABLE_HEADER = 56;

class Ledger {
  genesis = toBase58(randomBytes(32));
  height = FIRST_HEIGHT;
  heights = new Map();
  landed = new Map();
  pending = new Map();
  secondsAhead = 0;
  // With `holds`, a transaction waits for `release`. The others count blocks, or are a slot.
  settings = {holds: false, confirmAfter: 0, finalizeAfter: 0, prunedBefore: 0, lostSlot: -1};

  constructor(native) {
    this.native = native;
    this.use(new native.LiteSvm());
    this.offset = Number(this.svm.getClock().slot) - FIRST_HEIGHT;
    this.mine(2);
  }

  // It knows only its newest blockhash, and forgets transactions, so both are checked here.
  use(svm) {
    this.svm = svm;
    svm.setBlockhashCheck(false);
    svm.setTransactionHistory(0n);
  }

  heightAt(commitment) {
    const {confirmAfter, finalizeAfter} = this.settings;
    return this.height - (commitment === 'processed' ? 0 : commitment === 'confirmed' ? confirmAfter : finalizeAfter);
  }

  slotOf(height) {
    return height + this.offset;
  }

  hashOf(height) {
    const hash = toBase58(createHash('sha256').update(this.genesis + height).digest());
    this.heights.set(hash, height);
    return hash;
  }

  // A block checks a hash against its parent's, so one more takes it than its last valid height says.
  isValid(hash) {
    return this.height <= this.heights.get(hash) + LIFETIME;
  }

  // Programs run in the block after the newest.
  mine(blocks) {
    this.height += blocks;
    const clock = this.svm.getClock();
    clock.unixTimestamp = BigInt(Math.floor(Date.now() / 1000) + this.secondsAhead);
    this.svm.setClock(clock);
    this.svm.warpToSlot(BigInt(this.slotOf(this.height + 1)));
    const recent = Array.from({length: 16}, (_, age) => this.height - age);
    this.svm.setSlotHashes(recent.map((height) => ({slot: BigInt(this.slotOf(height)), hash: this.genesis})));
  }

  // Each transaction has a block to itself, and an empty one follows, in which a new program can be called.
  include(transaction, checksSignatures = true) {
    const [signature] = transaction.signatures;
    if (this.landed.has(signature) || !this.isValid(transaction.recentBlockhash)) return undefined;
    const payer = transaction.keys[0];
    const before = this.svm.getBalance(payer);
    const loadedAddresses = this.loadedBy(transaction);
    this.svm.setSigverify(checksSignatures);
    const outcome = outcomeOf(this.svm.sendVersionedTransaction(transaction.bytes));
    // One that could not even pay its fee is in no block.
    if (outcome.err === null || this.svm.getBalance(payer) !== before) {
      this.landed.set(signature, {height: this.height + 1, transaction, outcome, loadedAddresses});
      this.mine(2);
    }
    return outcome;
  }

  offer(transaction) {
    if (this.settings.holds) this.pending.set(transaction.signatures[0], transaction);
    else this.include(transaction);
  }

  release() {
    this.pending.forEach((transaction) => this.include(transaction));
    this.pending.clear();
  }

  simulate(transaction, checksSignatures) {
    this.svm.setSigverify(checksSignatures);
    return outcomeOf(this.svm.simulateVersionedTransaction(transaction.bytes));
  }

  loadedBy({lookups}) {
    const keys = (kind) => lookups.flatMap((lookup) => {
      const table = this.svm.getAccount(lookup.table)?.data() ?? new Uint8Array();
      return lookup[kind].map((index) => toBase58(table.subarray(TABLE_HEADER + 32 * index, TABLE_HEADER + 32 * (index + 1))));
    });
    return {writable: keys('writable'), readonly: keys('readonly')};
  }

  static feeOf({signatures, keys, instructions}) {
    const budget = instructions.filter((each) => keys[each.programIdIndex].equals(BUDGET)).map((each) => each.data);
    const limit = budget.find((data) => data[0] === 2)?.readUInt32LE(1) ?? 200_000 * (instructions.length - budget.length);
    const price = budget.find((data) => data[0] === 3)?.readBigUInt64LE(1) ?? 0n;
    return 5000n * BigInt(signatures.length) + (price * BigInt(Math.min(limit, 1_400_000)) + 999_999n) / 1_000_000n;
  }

  find(signature) {
    const found = this.landed.get(signature);
    const {prunedBefore, lostSlot} = this.settings;
    return found && this.slotOf(found.height) >= prunedBefore && this.slotOf(found.height) !== lostSlot ? found : undefined;
  }

  setAccount(address, {lamports, data, owner, executable}) {
    this.svm.setAccount(address, new this.native.Account(lamports, data, owner, executable, 0n));
  }

  airdrop(address, lamports) {
    const old = this.svm.getAccount(address);
    this.setAccount(address, {
      lamports: (old?.lamports() ?? 0n) + lamports,
      data: old?.data() ?? new Uint8Array(),
      owner: old?.owner() ?? new Uint8Array(32),
      executable: old?.executable() ?? false,
    });
    const signature = toBase58(randomBytes(64));
    this.landed.set(signature, {height: this.height, outcome: {err: null}});
    return signature;
  }

  // LiteSVM leaves a program without an upgrade authority, which stands at byte 12 of its data.
  addProgram(address, binary, authority) {
    this.svm.addProgram(address, binary);
    const dataAddress = this.svm.getAccount(address).data().subarray(4);
    const account = this.svm.getAccount(dataAddress);
    const data = Buffer.from(account.data());
    data.set([1, ...authority], 12);
    this.setAccount(dataAddress, {lamports: account.lamports(), data, owner: LOADER, executable: false});
    this.mine(1);
  }

  snapshot() {
    this.saved = {state: this.svm.toBytes(), landed: new Map(this.landed), secondsAhead: this.secondsAhead};
  }

  // The height stays, since a connection reads nothing older than its last write.
  revert() {
    this.use(this.native.LiteSvm.fromBytes(this.saved.state));
    this.landed = new Map(this.saved.landed);
    this.secondsAhead = this.saved.secondsAhead;
    this.mine(1);
  }
}

module.exports = {Ledger, LIFETIME};

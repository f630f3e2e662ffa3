// The part of Solana's JSON-RPC that a deployment needs, and the controls of a test.
const {Refusal, toBase58, keyOf, parse} = require('./wire.js');
const {Ledger, LIFETIME} = require('./ledger.js');

function methodsOf(ledger) {
  const heightFor = (options) => {
    const height = ledger.heightAt(options?.commitment);
    if (ledger.slotOf(height) < options?.minContextSlot) throw new Refusal(-32016, 'Minimum context slot has not been reached');
    return height;
  };
  const inContext = (options, value) => ({context: {slot: ledger.slotOf(heightFor(options))}, value});
  const read = (text, options) => {
    if (options?.encoding !== 'base64') throw new Refusal(-32602, 'this node takes transactions in base64 only');
    return parse(Buffer.from(text, 'base64'));
  };
  const account = (address) => {
    const found = ledger.svm.getAccount(keyOf(address));
    return found && found.lamports() > 0n ? {
      lamports: found.lamports(),
      owner: toBase58(found.owner()),
      executable: found.executable(),
      rentEpoch: 0,
      data: [Buffer.from(found.data()).toString('base64'), 'base64'],
    } : null;
  };
  const simulated = ({err, logs, units, returnData}) => ({err, logs, unitsConsumed: units, returnData, accounts: null});
  const simulate = (transaction, checksSignatures, checksBlockhash) =>
    checksBlockhash && !ledger.isValid(transaction.recentBlockhash)
      ? {err: 'BlockhashNotFound', logs: [], unitsConsumed: 0}
      : simulated(ledger.simulate(transaction, checksSignatures));
  const commitmentOf = (height) => ['finalized', 'confirmed', 'processed'].find((level) => height <= ledger.heightAt(level));

  return {
    getHealth: () => 'ok',
    getGenesisHash: () => ledger.genesis,
    getSlot: (options) => ledger.slotOf(heightFor(options)),
    getBlockHeight: heightFor,
    getEpochInfo: (options) => ({absoluteSlot: ledger.slotOf(heightFor(options)), blockHeight: heightFor(options), epoch: 0}),
    getFirstAvailableBlock: () => ledger.settings.prunedBefore,
    minimumLedgerSlot: () => ledger.settings.prunedBefore,
    getBlocksWithLimit: (first, limit, options) =>
      Array.from({length: limit + 1}, (_, index) => first + index)
        .filter((slot) => slot !== ledger.settings.lostSlot && slot <= ledger.slotOf(heightFor(options)))
        .slice(0, limit),
    getBlock: (slot) => ({blockHeight: slot - ledger.offset, parentSlot: slot - 1}),
    getLatestBlockhash: (options) =>
      inContext(options, {blockhash: ledger.hashOf(heightFor(options)), lastValidBlockHeight: heightFor(options) + LIFETIME}),
    isBlockhashValid: (hash, options) => inContext(options, ledger.isValid(hash)),
    getAccountInfo: (address, options) => inContext(options, account(address)),
    getMultipleAccounts: (addresses, options) => inContext(options, addresses.map(account)),
    getBalance: (address, options) => inContext(options, ledger.svm.getBalance(keyOf(address)) ?? 0),
    getMinimumBalanceForRentExemption: (size) => ledger.svm.minimumBalanceForRentExemption(BigInt(size)),
    requestAirdrop: (address, lamports) => ledger.airdrop(keyOf(address), BigInt(lamports)),
    simulateTransaction: (text, options) =>
      inContext(options, simulate(read(text, options), options.sigVerify === true, !options.replaceRecentBlockhash)),

    sendTransaction(text, options) {
      const transaction = read(text, options);
      if (!options.skipPreflight) {
        const trial = ledger.landed.has(transaction.signatures[0]) ? {err: 'AlreadyProcessed'} : simulate(transaction, true, true);
        if (trial.err !== null) throw new Refusal(-32002, `Transaction simulation failed: ${JSON.stringify(trial.err)}`, trial);
      }
      ledger.offer(transaction);
      return transaction.signatures[0];
    },

    getSignatureStatuses: (signatures) =>
      inContext({commitment: 'processed'}, signatures.map((signature) => {
        const found = ledger.find(signature);
        return found
          ? {slot: ledger.slotOf(found.height), confirmations: null, err: found.outcome.err, confirmationStatus: commitmentOf(found.height)}
          : null;
      })),

    getTransaction(signature, options) {
      if ((options?.encoding ?? 'json') !== 'json') throw new Refusal(-32602, 'this node gives transactions in json only');
      const {height, transaction, outcome, loadedAddresses} = ledger.find(signature) ?? {};
      if (!transaction || height > heightFor(options)) return null;
      const {signatures, version, header, keys, recentBlockhash} = transaction;
      const instructions = transaction.instructions.map((each) => ({...each, data: toBase58(each.data)}));
      const {err, logs, units, returnData, innerInstructions} = outcome;
      return {
        slot: ledger.slotOf(height),
        version,
        transaction: {signatures, message: {header, accountKeys: keys.map(toBase58), recentBlockhash, instructions}},
        meta: {err, fee: Ledger.feeOf(transaction), logMessages: logs, computeUnitsConsumed: units, returnData, innerInstructions, loadedAddresses},
      };
    },

    litesvm_mine: (blocks) => ledger.mine(blocks),
    litesvm_configure: (settings) => Object.assign(ledger.settings, settings),
    litesvm_release: () => ledger.release(),
    litesvm_dropPending: () => ledger.pending.clear(),
    litesvm_snapshot: () => ledger.snapshot(),
    litesvm_revert: () => ledger.revert(),
    litesvm_sendUnsigned: (text) => ledger.include(parse(Buffer.from(text, 'base64')), false),
    litesvm_setAccount: (address, lamports, owner, data) =>
      ledger.setAccount(keyOf(address), {lamports: BigInt(lamports), data: Buffer.from(data, 'base64'), owner: keyOf(owner), executable: false}),
    litesvm_advanceTime(seconds) {
      ledger.secondsAhead += seconds;
      ledger.mine(1);
    },
  };
}

module.exports = {methodsOf};

// Prints the hash that protocol-kit gives a batch, after api-kit has proposed it and added a signature.
// Argument: JSON with the service's URL, the Safe, its version, the calls, the nonce and the signatures.
const { calculateSafeTransactionHash, encodeMultiSendData } = require("@safe-global/protocol-kit");
const SafeApiKit = require("@safe-global/api-kit").default;
const { encodeFunctionData, parseAbi } = require("viem");

const given = JSON.parse(process.argv[2]);
const NOBODY = "0x" + "0".repeat(40);
const call =
  given.calls.length === 1
    ? { ...given.calls[0], operation: 0 }
    : {
        to: given.multiSend,
        value: "0",
        operation: 1,
        data: encodeFunctionData({ abi: parseAbi(["function multiSend(bytes)"]), args: [encodeMultiSendData(given.calls)] }),
      };
const data = { ...call, safeTxGas: "0", baseGas: "0", gasPrice: "0", gasToken: NOBODY, refundReceiver: NOBODY, nonce: given.nonce };
const hash = calculateSafeTransactionHash(given.safe, data, given.version, BigInt(given.chainId));

async function main() {
  const service = new SafeApiKit({ chainId: BigInt(given.chainId), txServiceUrl: given.url, apiKey: given.apiKey });
  await service.proposeTransaction({
    safeAddress: given.safe,
    safeTransactionData: data,
    safeTxHash: hash,
    senderAddress: given.sender,
    senderSignature: given.signatures[0],
    origin: JSON.stringify({ name: "operations-gen" }),
  });
  await service.confirmTransaction(hash, given.signatures[1]);
  console.log(hash);
}

main();

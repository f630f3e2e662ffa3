package dev.operationsgen.runtime.evm.internal.send;

import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.Signature;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.internal.TrustedSigner;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.math.BigInteger;
import org.web3j.crypto.RawTransaction;
import org.web3j.crypto.Sign;
import org.web3j.crypto.TransactionDecoder;
import org.web3j.crypto.TransactionEncoder;
import org.web3j.utils.Numeric;

/** Turns a message into signed bytes: EIP-1559, or legacy with EIP-155 replay protection. */
public record TransactionSigning(Signer signer, long chainId) {
  private static final long PLAIN_TRANSFER_GAS = 21_000;

  /** Signs and records a version of a write, or an empty transaction that takes its nonce. */
  void addVersion(Pending pending, Offer offer, boolean cancellation, Account account) {
    Message message = cancellation ? cancellation() : pending.message;
    SignedTransaction signed = sign(message, pending.nonce, offer, cancellation);
    // Two equal writes under one nonce would be one transaction, which both would take for theirs.
    for (long gas = offer.gasLimit() + 1;
        !pending.hashes().contains(signed.hash())
            && (pending.log.belongsToAnother(signed.hash()) || account.isSpent(signed.hash()));
        gas++) {
      signed = sign(message, pending.nonce, offer.with(gas, offer.fees()), cancellation);
    }
    pending.add(signed);
    account.remember(signed.hash(), pending);
  }

  Message cancellation() {
    return new Message(signer.address(), signer.address(), Bytes.EMPTY, BigInteger.ZERO);
  }

  long gasToCancel(Node node) {
    return Math.max(PLAIN_TRANSFER_GAS, node.ask(Eth.estimateGas(cancellation())).require());
  }

  private SignedTransaction sign(Message message, long nonce, Offer offer, boolean cancellation) {
    String to = message.to() == null ? "" : message.to().toBytes().toHex();
    BigInteger gas = BigInteger.valueOf(offer.gasLimit());
    Fees fees = offer.fees();
    String data = message.data().toHex();
    byte[] signed;
    if (fees.tip() == null) {
      RawTransaction legacy =
          RawTransaction.createTransaction(
              BigInteger.valueOf(nonce), fees.max(), gas, to, message.value(), data);
      Sign.SignatureData signature = signature(TransactionEncoder.encode(legacy, chainId));
      signed =
          TransactionEncoder.encode(
              legacy, TransactionEncoder.createEip155SignatureData(signature, chainId));
    } else {
      RawTransaction typed =
          RawTransaction.createTransaction(
              chainId,
              BigInteger.valueOf(nonce),
              gas,
              to,
              message.value(),
              data,
              fees.tip(),
              fees.max());
      signed = TransactionEncoder.encode(typed, signature(TransactionEncoder.encode(typed)));
    }
    Bytes raw = Bytes.of(signed);
    return new SignedTransaction(
        signer.address().toString(),
        Long.toString(nonce),
        raw.keccak256().toHex(),
        raw.toHex(),
        cancellation,
        offer.details());
  }

  static long nonceOf(SignedTransaction signed) {
    return Long.parseLong(signed.slot());
  }

  public static Message messageOf(SignedTransaction signed) {
    RawTransaction raw = TransactionDecoder.decode(signed.raw());
    return new Message(
        Address.of(signed.account()),
        raw.getTo().length() > 2 ? Address.of(raw.getTo()) : null,
        Bytes.fromHex(raw.getData()),
        raw.getValue());
  }

  private Sign.SignatureData signature(byte[] unsigned) {
    Bytes hash = Bytes.of(unsigned).keccak256();
    Signature given = signer.sign(hash);
    // A signature by another key would spend another account's nonce and ether.
    Signature checked =
        signer instanceof TrustedSigner
            ? given
            : Signature.of(given.r(), given.s(), hash, signer.address());
    return new Sign.SignatureData(
        (byte) (27 + checked.yParity()),
        Numeric.toBytesPadded(checked.r(), 32),
        Numeric.toBytesPadded(checked.s(), 32));
  }
}

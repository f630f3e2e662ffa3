package dev.operationsgen.runtime.solana.internal.loader;

import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.internal.Deadline;
import dev.operationsgen.runtime.solana.AccountException;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.Instruction;
import dev.operationsgen.runtime.solana.Keypair;
import dev.operationsgen.runtime.solana.ProgramException;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.SolanaMessage;
import dev.operationsgen.runtime.solana.SolanaRpcException;
import dev.operationsgen.runtime.solana.internal.rpc.Cluster;
import dev.operationsgen.runtime.solana.internal.send.Budget;
import dev.operationsgen.runtime.solana.internal.send.Settings;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Brings a binary into a buffer. The buffer's address follows from the payer, the program and the
 * binary, and every write to it can be repeated. So the buffer itself says how far an upload is,
 * and no journal has to.
 *
 * @param send sends a transaction, and waits for it
 */
public record Upload(
    Cluster cluster,
    Keypair payer,
    Settings settings,
    PublicKey program,
    ByteString binary,
    Consumer<List<Instruction>> send) {
  private static final int SEED_LENGTH = 32;
  private static final int WRITE_UNITS = 10_000;
  private static final int WINDOW = 64;
  private static final Duration FOR_A_WINDOW = Duration.ofSeconds(10);

  /** Returns the buffer, once it is full and this account may use it. */
  public PublicKey finish(PublicKey authority) {
    PublicKey own = payer.publicKey();
    String seed =
        program
            .toBytes()
            .concat(authority.toBytes())
            .concat(binary)
            .sha256()
            .toHex()
            .substring(2, 2 + SEED_LENGTH);
    PublicKey buffer =
        PublicKey.of(
            own.toBytes().concat(ByteString.utf8(seed)).concat(Loader.ID.toBytes()).sha256());
    try {
      if (cluster.account(buffer).isEmpty()) {
        sendUnless(
            () -> cluster.account(buffer).isPresent(),
            Loader.createBuffer(cluster, own, buffer, seed, binary.size()));
      }
      fill(buffer);
      BooleanSupplier isHandedOver =
          () ->
              Loader.authorityBefore(read(buffer), Loader.BUFFER_HEADER)
                  .equals(Optional.of(authority));
      if (!isHandedOver.getAsBoolean()) {
        sendUnless(isHandedOver, List.of(Loader.handOver(buffer, own, authority)));
      }
      return buffer;
    } catch (OutcomeUnknownException e) {
      throw stopped(buffer, String.valueOf(e.getMessage()));
    }
  }

  /** The same transaction of a run that was cut off may land first. */
  private void sendUnless(BooleanSupplier isDone, List<Instruction> instructions) {
    try {
      send.accept(instructions);
    } catch (ProgramException e) {
      if (!isDone.getAsBoolean()) {
        throw e;
      }
    }
  }

  private static SolanaRpcException stopped(PublicKey buffer, String why) {
    return new SolanaRpcException(
        "the upload to the buffer "
            + buffer
            + " has stopped, and the same step goes on with it: "
            + why);
  }

  private ByteString read(PublicKey buffer) {
    return cluster
        .account(buffer)
        .filter(
            account ->
                account.owner().equals(Loader.ID)
                    && account.data().size() == Loader.BUFFER_HEADER + binary.size())
        .orElseThrow(() -> new AccountException(buffer + " is not the buffer of this program"))
        .data();
  }

  private void fill(PublicKey buffer) {
    Budget budget =
        new Budget(
            payer.publicKey(), new Settings(null, WRITE_UNITS, settings.unitPrice(), null, null));
    // A longer instruction needs one more byte for its length.
    int chunk =
        Budget.LARGEST_TRANSACTION
            - Budget.sizeOf(message(budget, buffer, Budget.NO_BLOCKHASH, 0, 0))
            - 1;
    Deadline patience = Deadline.after(settings.timeoutOrUsual());
    for (List<Integer> missing = missing(buffer, chunk); !missing.isEmpty(); ) {
      List<Integer> window = missing.subList(0, Math.min(WINDOW, missing.size()));
      String blockhash = cluster.blockhash().hash();
      String refusal =
          window.stream()
              .flatMap(
                  offset ->
                      cluster
                          .broadcast(
                              message(budget, buffer, blockhash, offset, chunk)
                                  .sign(List.of(payer)))
                          .stream())
              .reduce(
                  "no block takes its writes, for which a priority fee may help",
                  (earlier, later) -> later);
      Deadline.after(Collections.min(List.of(FOR_A_WINDOW, settings.timeoutOrUsual())))
          .await(() -> Collections.disjoint(window, missing(buffer, chunk)));
      List<Integer> left = missing(buffer, chunk);
      if (left.size() < missing.size()) {
        patience = Deadline.after(settings.timeoutOrUsual());
      } else if (patience.hasPassed()) {
        throw stopped(buffer, refusal);
      }
      missing = left;
    }
  }

  private static ByteString part(ByteString bytes, int offset, int length) {
    return bytes.slice(offset, Math.min(bytes.size(), offset + length));
  }

  private SolanaMessage message(
      Budget budget, PublicKey buffer, String blockhash, int offset, int length) {
    return budget.message(
        List.of(Loader.write(buffer, payer.publicKey(), offset, part(binary, offset, length))),
        blockhash,
        WRITE_UNITS,
        false);
  }

  /** Returns the offsets of the chunks that the buffer lacks. */
  private List<Integer> missing(PublicKey buffer, int chunk) {
    ByteString held = read(buffer);
    return IntStream.iterate(0, offset -> offset < binary.size(), offset -> offset + chunk)
        .filter(
            offset ->
                !part(binary, offset, chunk)
                    .equals(part(held, Loader.BUFFER_HEADER + offset, chunk)))
        .boxed()
        .toList();
  }
}

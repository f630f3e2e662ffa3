package dev.operationsgen.runtime.evm.internal.send;

import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.evm.internal.rpc.Questions;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import java.util.function.BooleanSupplier;

/** A write for the {@link Sender}. Equal writes are different orders, so it has an identity. */
public final class Order {
  /** What must hold before a transaction is first signed for an order. */
  public interface Check {
    Check NONE = (questions, block) -> () -> true;

    /**
     * Adds its questions about a block.
     *
     * @return whether to send, and not to prepare for a multisig; throws if it can be neither
     */
    BooleanSupplier ask(Questions questions, String block);
  }

  /** What became of an order. */
  public sealed interface Outcome {}

  /** It is in a block, where it may have reverted. */
  public record Sent(Mined receipt) implements Outcome {}

  /** Its check said no. */
  public record Withheld() implements Outcome {}

  /** The failure is a {@code NodeError} if estimating its gas has failed. */
  public record Failed(RuntimeException failure) implements Outcome {}

  private final Message message;
  private final SendSettings settings;
  private final WriteLog log;
  private final Check check;
  private final Watch watch;

  public Order(Message message, SendSettings settings, WriteLog log, Check check, Watch watch) {
    this.message = message;
    this.settings = settings;
    this.log = log;
    this.check = check;
    this.watch = watch;
  }

  public Message message() {
    return message;
  }

  SendSettings settings() {
    return settings;
  }

  public WriteLog log() {
    return log;
  }

  Check check() {
    return check;
  }

  public Watch watch() {
    return watch;
  }
}

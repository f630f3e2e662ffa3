package dev.operationsgen.runtime.solana;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.operationsgen.runtime.solana.internal.send.Trace;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A transaction that has taken effect. Immutable. */
public final class SolanaReceipt {
  /**
   * Begins the data of the call by which {@code emit_cpi!} has a program log an event to itself.
   */
  private static final ByteString EVENT_CALL = ByteString.fromHex("e445a52e51cb9a1d");

  private static final String DATA = "Program data: ";

  /** The stored form. The logs are null if no node has given them. */
  private record Fields(
      String signature,
      long slot,
      PublicKey program,
      long fee,
      long computeUnits,
      @Nullable List<String> logs,
      List<Emitted> emitted,
      ByteString returned) {}

  private record Emitted(PublicKey program, ByteString data) {}

  @JsonValue private final Fields fields;

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  private SolanaReceipt(Fields fields) {
    this.fields = fields;
  }

  static SolanaReceipt of(Trace trace, PublicKey program) {
    return new SolanaReceipt(
        new Fields(
            trace.signature(),
            trace.slot(),
            program,
            trace.meta().path("fee").asLong(),
            trace.meta().path("computeUnitsConsumed").asLong(),
            trace.hasLogs() ? trace.logs() : null,
            trace.instructions().stream()
                .filter(each -> each.data().startsWith(EVENT_CALL))
                .map(
                    each ->
                        new Emitted(
                            each.program(),
                            each.data().slice(EVENT_CALL.size(), each.data().size())))
                .toList(),
            trace.returnedBy(program)));
  }

  /** Returns its id, in base 58. */
  public String signature() {
    return fields.signature();
  }

  /** Returns the slot of its block. */
  public long slot() {
    return fields.slot();
  }

  /**
   * Returns the lamports that it has cost. This and all below throw {@link IllegalStateException}
   * if no node gave more than its status.
   */
  public long fee() {
    return whole().fee();
  }

  /** Returns the compute units that it has used. */
  public long computeUnits() {
    return whole().computeUnits();
  }

  /** Returns its log. */
  public List<String> logs() {
    return List.copyOf(requireNonNull(whole().logs()));
  }

  /** Returns what the called program has returned. */
  public <R> R returned(BorshCodec<R> type) {
    return InstructionCall.result(type, whole().returned());
  }

  /**
   * Returns the called program's events of one type: those in the log, and then those of {@code
   * emit_cpi!}.
   */
  public <E> List<E> events(ProgramEvent<E> event) {
    return events(event, fields.program());
  }

  /**
   * Like {@link #events(ProgramEvent)}, for any program.
   *
   * @throws IllegalStateException if the cluster has cut the log short, so that some may be missing
   */
  public <E> List<E> events(ProgramEvent<E> event, PublicKey program) {
    Logs logs = new Logs(logs());
    List<ByteString> called =
        fields.emitted().stream()
            .filter(each -> each.program().equals(program))
            .map(Emitted::data)
            .filter(data -> data.startsWith(event.discriminator()))
            .toList();
    if (logs.areTruncated() && called.isEmpty()) {
      throw new IllegalStateException(
          "the log of transaction " + signature() + " is truncated, so events may be missing");
    }
    Stream<ByteString> logged =
        logs.byProgram().stream()
            .filter(
                line -> line.program().equals(program.toString()) && line.text().startsWith(DATA))
            .map(
                line ->
                    ByteString.of(
                        Base64.getDecoder()
                            .decode(line.text().substring(DATA.length()).split(" ", -1)[0])))
            .filter(data -> data.startsWith(event.discriminator()));
    return Stream.concat(logged, called.stream()).map(event::decodeData).toList();
  }

  private Fields whole() {
    if (fields.logs() == null) {
      throw new IllegalStateException(
          "transaction " + signature() + " has taken effect, but no node gave its log");
    }
    return fields;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SolanaReceipt that && fields.equals(that.fields);
  }

  @Override
  public int hashCode() {
    return fields.hashCode();
  }

  @Override
  public String toString() {
    return "transaction " + signature() + " in slot " + slot();
  }
}

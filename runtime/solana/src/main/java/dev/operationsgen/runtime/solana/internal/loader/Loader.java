package dev.operationsgen.runtime.solana.internal.loader;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.internal.Deadline;
import dev.operationsgen.runtime.solana.AccountException;
import dev.operationsgen.runtime.solana.AccountMeta;
import dev.operationsgen.runtime.solana.ByteString;
import dev.operationsgen.runtime.solana.Instruction;
import dev.operationsgen.runtime.solana.PublicKey;
import dev.operationsgen.runtime.solana.internal.borsh.Encoder;
import dev.operationsgen.runtime.solana.internal.rpc.Cluster;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/** The instructions and accounts of the upgradeable loader. */
public final class Loader {
  static final PublicKey ID = PublicKey.of("BPFLoaderUpgradeab1e11111111111111111111111");
  static final int BUFFER_HEADER = 37;

  private static final int PROGRAM_SIZE = 36;
  private static final int DATA_HEADER = 45;
  private static final int LEAST_EXTENSION = 10_240;
  private static final int LARGEST = (10 << 20) - DATA_HEADER;
  private static final AccountMeta RENT =
      AccountMeta.readOnly(PublicKey.of("SysvarRent111111111111111111111111111111111"));
  private static final AccountMeta CLOCK =
      AccountMeta.readOnly(PublicKey.of("SysvarC1ock11111111111111111111111111111111"));
  private static final AccountMeta SYSTEM = AccountMeta.readOnly(PublicKey.SYSTEM_PROGRAM);

  /** A deployed program. Its code has zeros behind it, up to the room that it has. */
  public record Deployed(Optional<PublicKey> authority, ByteString code) {
    public boolean has(ByteString binary) {
      return code.equals(
          binary.concat(ByteString.of(new byte[Math.max(0, code.size() - binary.size())])));
    }
  }

  private Loader() {}

  public static ByteString requireProgram(ByteString binary) {
    if (!binary.startsWith(ByteString.fromHex("7f454c46")) || binary.size() > LARGEST) {
      throw new IllegalArgumentException(
          "a program is an ELF file of less than 10 MiB, such as target/deploy/name.so");
    }
    return binary;
  }

  private static PublicKey dataOf(PublicKey program) {
    return ID.derive(program.toBytes()).address();
  }

  public static Optional<Deployed> find(Cluster cluster, PublicKey program) {
    return cluster
        .account(dataOf(program))
        .filter(account -> account.owner().equals(ID) && account.data().size() >= DATA_HEADER)
        .map(Cluster.Account::data)
        .map(
            data ->
                new Deployed(
                    authorityBefore(data, DATA_HEADER), data.slice(DATA_HEADER, data.size())));
  }

  public static Deployed require(Cluster cluster, PublicKey program) {
    return find(cluster, program)
        .orElseThrow(
            () -> new AccountException("the upgradeable loader has no program at " + program));
  }

  /** Throws, beginning with a claim, unless any loader has a program at an address. */
  public static void requireExecutable(Cluster cluster, PublicKey program, String claim) {
    if (cluster.account(program).filter(Cluster.Account::executable).isEmpty()) {
      throw new AccountException(claim + ", but the chain has no program at " + program);
    }
  }

  /** Both headers end in an optional key. */
  static Optional<PublicKey> authorityBefore(ByteString data, int end) {
    return data.slice(end - 33, end - 32).equals(ByteString.fromHex("01"))
        ? Optional.of(PublicKey.of(data.slice(end - 32, end)))
        : Optional.empty();
  }

  private static Instruction of(
      PublicKey program, int tag, Consumer<Encoder> data, AccountMeta... accounts) {
    Encoder out = new Encoder();
    out.number(tag, Integer.BYTES);
    data.accept(out);
    return new Instruction(program, List.of(accounts), ByteString.of(out.toArray()));
  }

  private static AccountMeta signing(PublicKey key, boolean writable) {
    return new AccountMeta(key, true, writable);
  }

  private static void allocate(Encoder out, Cluster cluster, long size, long paidSize) {
    out.number(cluster.rentFor(paidSize), Long.BYTES);
    out.number(size, Long.BYTES);
    out.bytes(ID.toBytes().toByteArray());
  }

  /**
   * The buffer holds the rent of the program's data, so that an upload which could not be paid for
   * fails first.
   */
  static List<Instruction> createBuffer(
      Cluster cluster, PublicKey payer, PublicKey buffer, String seed, int length) {
    Instruction create =
        of(
            PublicKey.SYSTEM_PROGRAM,
            3,
            out -> {
              out.bytes(payer.toBytes().toByteArray());
              out.number(seed.length(), Long.BYTES);
              out.bytes(seed.getBytes(UTF_8));
              allocate(out, cluster, BUFFER_HEADER + (long) length, DATA_HEADER + (long) length);
            },
            signing(payer, true),
            AccountMeta.writable(buffer));
    return List.of(
        create, of(ID, 0, out -> {}, AccountMeta.writable(buffer), AccountMeta.readOnly(payer)));
  }

  static Instruction write(PublicKey buffer, PublicKey authority, int offset, ByteString bytes) {
    return of(
        ID,
        1,
        out -> {
          out.number(offset, Integer.BYTES);
          out.number(bytes.size(), Long.BYTES);
          out.bytes(bytes.toByteArray());
        },
        AccountMeta.writable(buffer),
        signing(authority, false));
  }

  public static List<Instruction> deploy(
      Cluster cluster, PublicKey payer, PublicKey program, PublicKey buffer, int length) {
    return List.of(
        of(
            PublicKey.SYSTEM_PROGRAM,
            0,
            out -> allocate(out, cluster, PROGRAM_SIZE, PROGRAM_SIZE),
            signing(payer, true),
            signing(program, true)),
        of(
            ID,
            2,
            out -> out.number(length, Long.BYTES),
            signing(payer, true),
            AccountMeta.writable(dataOf(program)),
            AccountMeta.writable(program),
            AccountMeta.writable(buffer),
            RENT,
            CLOCK,
            SYSTEM,
            signing(payer, false)));
  }

  public static Instruction upgrade(
      PublicKey program, PublicKey buffer, PublicKey refund, PublicKey authority) {
    return of(
        ID,
        3,
        out -> {},
        AccountMeta.writable(dataOf(program)),
        AccountMeta.writable(program),
        AccountMeta.writable(buffer),
        AccountMeta.writable(refund),
        RENT,
        CLOCK,
        signing(authority, false));
  }

  /** Returns none if the program has room for a binary of this length. */
  public static List<Instruction> extend(
      Deployed now, PublicKey program, PublicKey payer, int length) {
    int missing = length - now.code().size();
    int more = Math.min(Math.max(missing, LEAST_EXTENSION), LARGEST - now.code().size());
    return missing <= 0
        ? List.of()
        : List.of(
            of(
                ID,
                6,
                out -> out.number(more, Integer.BYTES),
                AccountMeta.writable(dataOf(program)),
                AccountMeta.writable(program),
                SYSTEM,
                signing(payer, true)));
  }

  public static Instruction setAuthority(PublicKey program, PublicKey now, PublicKey next) {
    return handOver(dataOf(program), now, next);
  }

  static Instruction handOver(PublicKey account, PublicKey now, PublicKey next) {
    return of(
        ID,
        4,
        out -> {},
        AccountMeta.writable(account),
        signing(now, false),
        AccountMeta.readOnly(next));
  }

  /** A program can be called or changed only from the slot after its last change. */
  public static void awaitSlotAfter(Cluster cluster, long slot) {
    try {
      Deadline.after(Duration.ofSeconds(30)).await(() -> cluster.slot() > slot);
    } catch (OperationException e) {
      LoggerFactory.getLogger(Loader.class)
          .debug("the next slot was not awaited: {}", e.getMessage());
    }
  }
}

package dev.operationsgen.runtime.solana;

import dev.operationsgen.runtime.solana.internal.Ed25519;
import dev.operationsgen.runtime.solana.internal.TrustedKeypair;
import dev.operationsgen.runtime.solana.internal.borsh.Encoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a transaction's signers sign, with its accounts in the order of web3.js's {@code
 * TransactionMessage}. Immutable.
 */
public final class SolanaMessage {
  private static final int MOST_ACCOUNTS = 256;
  private static final int VERSION_0 = 0x80;

  private final ByteString bytes;
  private final List<PublicKey> signers;

  private record Lookup(LookupTable table, List<PublicKey> writable, List<PublicKey> readOnly) {}

  private SolanaMessage(
      PublicKey payer,
      String blockhash,
      List<Instruction> instructions,
      @Nullable List<LookupTable> tables) {
    Map<PublicKey, AccountMeta> own = accountsOf(payer, instructions);
    Set<PublicKey> programs =
        instructions.stream().map(Instruction::program).collect(Collectors.toSet());
    List<Lookup> lookups =
        Objects.requireNonNullElse(tables, List.<LookupTable>of()).stream()
            .map(
                table ->
                    new Lookup(
                        table,
                        takeFrom(own, table, programs, true),
                        takeFrom(own, table, programs, false)))
            .filter(lookup -> !(lookup.writable().isEmpty() && lookup.readOnly().isEmpty()))
            .toList();
    List<AccountMeta> listed =
        own.values().stream()
            .sorted(
                Comparator.comparing((AccountMeta each) -> !each.signer())
                    .thenComparing(each -> !each.writable()))
            .toList();
    List<PublicKey> all = new ArrayList<>(listed.stream().map(AccountMeta::address).toList());
    lookups.forEach(lookup -> all.addAll(lookup.writable()));
    lookups.forEach(lookup -> all.addAll(lookup.readOnly()));
    this.signers = listed.stream().filter(AccountMeta::signer).map(AccountMeta::address).toList();
    if (all.size() > MOST_ACCOUNTS || signers.size() >= VERSION_0) {
      throw new IllegalArgumentException(
          "a message has up to 256 accounts and 127 signers, not "
              + all.size()
              + " and "
              + signers.size());
    }
    Encoder out = new Encoder();
    if (tables != null) {
      out.number(VERSION_0, 1);
    }
    out.number(signers.size(), 1);
    for (boolean signs : List.of(true, false)) {
      out.number(
          listed.stream().filter(each -> each.signer() == signs && !each.writable()).count(), 1);
    }
    writeAll(out, listed, account -> out.bytes(account.address().toBytes().bytes));
    out.bytes(PublicKey.of(blockhash).toBytes().bytes);
    writeAll(out, instructions, instruction -> write(out, instruction, all));
    if (tables != null) {
      writeAll(out, lookups, lookup -> write(out, lookup));
    }
    this.bytes = new ByteString(out.toArray());
  }

  /** Returns a legacy message. The blockhash is in base 58. */
  public static SolanaMessage legacy(
      PublicKey payer, String blockhash, List<Instruction> instructions) {
    return new SolanaMessage(payer, blockhash, instructions, null);
  }

  /** Returns a message of version 0, which takes from the tables every account that it can. */
  public static SolanaMessage v0(
      PublicKey payer, String blockhash, List<Instruction> instructions, List<LookupTable> tables) {
    return new SolanaMessage(payer, blockhash, instructions, tables);
  }

  private static Map<PublicKey, AccountMeta> accountsOf(
      PublicKey payer, List<Instruction> instructions) {
    Map<PublicKey, AccountMeta> accounts =
        new LinkedHashMap<>(Map.of(payer, new AccountMeta(payer, true, true)));
    instructions.stream()
        .flatMap(
            each ->
                Stream.concat(
                    Stream.of(AccountMeta.readOnly(each.program())), each.accounts().stream()))
        .forEach(
            account ->
                accounts.merge(
                    account.address(),
                    account,
                    (one, other) ->
                        new AccountMeta(
                            one.address(),
                            one.signer() || other.signer(),
                            one.writable() || other.writable())));
    return accounts;
  }

  private static List<PublicKey> takeFrom(
      Map<PublicKey, AccountMeta> own,
      LookupTable table,
      Set<PublicKey> programs,
      boolean writable) {
    List<PublicKey> taken =
        own.values().stream()
            .filter(each -> !each.signer() && each.writable() == writable)
            .map(AccountMeta::address)
            .filter(address -> !programs.contains(address) && table.addresses().contains(address))
            .toList();
    taken.forEach(own::remove);
    return taken;
  }

  private static <T> void writeAll(Encoder out, List<T> items, Consumer<T> writer) {
    out.compact(items.size());
    items.forEach(writer);
  }

  private static void write(Encoder out, Instruction instruction, List<PublicKey> all) {
    out.number(all.indexOf(instruction.program()), 1);
    writeAll(out, instruction.accounts(), account -> out.number(all.indexOf(account.address()), 1));
    out.compact(instruction.data().size());
    out.bytes(instruction.data().bytes);
  }

  private static void write(Encoder out, Lookup lookup) {
    out.bytes(lookup.table().address().toBytes().bytes);
    for (List<PublicKey> keys : List.of(lookup.writable(), lookup.readOnly())) {
      writeAll(out, keys, key -> out.number(lookup.table().addresses().indexOf(key), 1));
    }
  }

  /** Returns who has to sign, the payer first. */
  public List<PublicKey> signers() {
    return signers;
  }

  /** Returns the bytes that are signed. */
  public ByteString toBytes() {
    return bytes;
  }

  /**
   * Returns the signed transaction. The keypairs may come in any order.
   *
   * @throws IllegalArgumentException if a signer is not among them, or one gives a wrong signature
   */
  public ByteString sign(List<Keypair> keypairs) {
    Encoder out = new Encoder();
    writeAll(out, signers, signer -> out.bytes(signatureOf(signer, keypairs).bytes));
    return new ByteString(out.toArray()).concat(bytes);
  }

  private ByteString signatureOf(PublicKey signer, List<Keypair> keypairs) {
    Keypair keypair =
        keypairs.stream()
            .filter(each -> each.publicKey().equals(signer))
            .findFirst()
            .orElseThrow(
                () -> new IllegalArgumentException("there is no keypair for the signer " + signer));
    ByteString signature = keypair.sign(bytes);
    if (!(keypair instanceof TrustedKeypair)
        && !Ed25519.verifies(signer.toBytes().bytes, bytes.bytes, signature.bytes)) {
      throw new IllegalArgumentException(
          "the keypair of "
              + signer
              + " has given a signature that is not its own for this message");
    }
    return signature;
  }
}

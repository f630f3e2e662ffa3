package dev.operationsgen.runtime.solana;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.internal.files.DurableFiles;
import dev.operationsgen.runtime.internal.json.GoJson;
import dev.operationsgen.runtime.internal.json.StoredValues;
import dev.operationsgen.runtime.solana.internal.Base58;
import dev.operationsgen.runtime.solana.internal.send.Budget;
import dev.operationsgen.runtime.solana.internal.send.Trace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Prepared instructions that one account has to sign, such as a multisig's vault.
 *
 * @param signer the first signer that was not at hand, which is the message's payer
 * @param operationIds that of each instruction
 */
public record UnsignedMessage(
    ChainSelector chainSelector,
    PublicKey signer,
    List<String> operationIds,
    List<Instruction> instructions) {
  private static final int VERSION = 1;

  /**
   * Bytes of a transaction that are kept for a member's signature, and the multisig's own accounts
   * and instruction.
   */
  private static final int FOR_THE_MULTISIG = 300;

  /** A prepared write's data. Journals keep it. */
  private record Packed(PublicKey signer, List<AccountMeta> accounts, ByteString data) {}

  private static final BorshStruct<Packed> PACKED =
      BorshStruct.of(Packed.class)
          .field("signer", BorshCodec.publicKey(), Packed::signer)
          .field(
              "accounts",
              BorshStruct.of(AccountMeta.class)
                  .field("address", BorshCodec.publicKey(), AccountMeta::address)
                  .field("signer", BorshCodec.bool(), AccountMeta::signer)
                  .field("writable", BorshCodec.bool(), AccountMeta::writable)
                  .build(values -> new AccountMeta(values.get(0), values.get(1), values.get(2)))
                  .vec(),
              Packed::accounts)
          .field("data", BorshCodec.bytes(), Packed::data)
          .build(values -> new Packed(values.get(0), values.get(1), values.get(2)));

  /** Copies the lists. */
  public UnsignedMessage {
    operationIds = List.copyOf(operationIds);
    instructions = List.copyOf(instructions);
  }

  static ByteString pack(PublicKey signer, Instruction instruction) {
    return PACKED.encode(new Packed(signer, instruction.accounts(), instruction.data()));
  }

  /**
   * Returns a message for each chain and signer among prepared writes, in order, or several where
   * one transaction would not hold it. Those of EVM chains are left out.
   */
  public static List<UnsignedMessage> of(List<PreparedWrite> writes) {
    Map<List<Object>, List<PreparedWrite>> groups =
        writes.stream()
            .filter(write -> !write.to().startsWith("0x"))
            .collect(
                Collectors.groupingBy(
                    write -> List.of(write.chainSelector(), unpack(write).signer()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<UnsignedMessage> messages = new ArrayList<>();
    for (List<PreparedWrite> group : groups.values()) {
      int first = 0;
      for (int end = 1; end <= group.size(); end++) {
        if (end == group.size() || !ofOneSigner(group.subList(first, end + 1)).fits()) {
          messages.add(ofOneSigner(group.subList(first, end)));
          first = end;
        }
      }
    }
    return List.copyOf(messages);
  }

  private static UnsignedMessage ofOneSigner(List<PreparedWrite> writes) {
    return new UnsignedMessage(
        writes.get(0).chainSelector(),
        unpack(writes.get(0)).signer(),
        writes.stream().map(PreparedWrite::operationId).toList(),
        writes.stream()
            .map(
                write ->
                    new Instruction(
                        PublicKey.of(write.to()), unpack(write).accounts(), unpack(write).data()))
            .toList());
  }

  private boolean fits() {
    return Budget.sizeOf(message()) + FOR_THE_MULTISIG <= Budget.LARGEST_TRANSACTION;
  }

  private static Packed unpack(PreparedWrite write) {
    return PACKED.decode(ByteString.fromHex(write.data()));
  }

  /**
   * Returns it as a legacy message. Its blockhash is all zeros, for whoever sends it to replace.
   */
  public SolanaMessage message() {
    return SolanaMessage.legacy(signer, Budget.NO_BLOCKHASH, instructions);
  }

  /** Returns that message in base 58, as multisigs import it. */
  public String toBase58() {
    return Base58.encode(message().toBytes().bytes);
  }

  /**
   * Returns its file, which has the message in base 58 and base 64, and its instructions spelt out.
   */
  public String toJson() {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("version", VERSION)
            .put("chainSelector", chainSelector.toString())
            .put("signer", signer.toString())
            .put("base58", toBase58())
            .put("base64", Base64.getEncoder().encodeToString(message().toBytes().bytes));
    ArrayNode all = json.putArray("instructions");
    for (int i = 0; i < instructions.size(); i++) {
      all.addObject()
          .put("operation", operationIds.get(i))
          .setAll((ObjectNode) StoredValues.store(instructions.get(i)));
    }
    return GoJson.write(json);
  }

  /** Writes that file, whole or not at all. */
  public void save(Path file) {
    DurableFiles.save(file, toJson());
  }

  /**
   * Returns the slot of a transaction that has run all of its instructions in order, itself or
   * through another program.
   *
   * @throws OperationException if the chain has no such transaction, or it has failed or run
   *     something else
   */
  public long requireExecutedIn(SolanaChain chain, String signature) {
    if (Base58.decode(signature).filter(bytes -> bytes.length == 2 * PublicKey.SIZE).isEmpty()) {
      throw new IllegalArgumentException("a transaction's signature is 64 bytes in base 58");
    }
    // A secret key looks just like a signature, so one that is not found is not quoted.
    Trace trace =
        Trace.of(
            signature,
            chain
                .cluster
                .transaction(signature)
                .orElseThrow(
                    () ->
                        new OperationException("the node has no transaction with this signature")));
    Iterator<Instruction> run = trace.instructions().iterator();
    for (Instruction wanted : instructions) {
      Instruction bare =
          new Instruction(
              wanted.program(),
              wanted.accounts().stream().map(each -> AccountMeta.readOnly(each.address())).toList(),
              wanted.data());
      boolean isFound = false;
      while (run.hasNext() && !isFound) {
        isFound = run.next().equals(bare);
      }
      if (!isFound || trace.hasFailed()) {
        throw new OperationException(
            "transaction "
                + signature
                + (trace.hasFailed() ? " has failed" : " has not run these instructions"));
      }
    }
    return trace.slot();
  }
}

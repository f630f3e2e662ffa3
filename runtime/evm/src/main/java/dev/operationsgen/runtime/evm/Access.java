package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.evm.internal.Message;
import java.math.BigInteger;
import java.util.function.Function;

/**
 * Decides whether, in a bundle, the deployer sends a write or prepares it for a multisig. Generated
 * code picks one for each {@code access} value. A check that fails throws, and never counts as a
 * no.
 */
public final class Access {
  private static final AbiCodec<Address> ADDRESS = AbiCodec.address();
  private static final AbiCodec<Bytes> WORD = AbiCodec.bytes("bytes32");

  private interface Rule {
    boolean allows(Invocation write);
  }

  private final Rule rule;

  private Access(Rule rule) {
    this.rule = rule;
  }

  /** {@code public}: always sent. */
  public static Access anyone() {
    return new Access(write -> true);
  }

  /** {@code private}: always prepared. */
  public static Access nobody() {
    return new Access(write -> false);
  }

  /** {@code owner}: sent if {@code owner()} is the deployer. */
  public static Access owner() {
    return new Access(
        write -> deployer(write).equals(ask(write, "owner()", Bytes.EMPTY, ADDRESS::decode)));
  }

  /** {@code role}: sent if the deployer has the role of this name. */
  public static Access role(String name) {
    Bytes role =
        name.equals("DEFAULT_ADMIN_ROLE")
            ? Bytes.of(new byte[Encoder.WORD])
            : Bytes.utf8(name).keccak256();
    return new Access(
        write ->
            ask(
                write,
                "hasRole(bytes32,address)",
                role.concat(ADDRESS.encode(deployer(write))),
                AbiCodec.bool()::decode));
  }

  /** {@code authorized}: sent if {@code getAllAuthorizedCallers()} has the deployer. */
  public static Access authorizedCallers() {
    return new Access(
        write ->
            ask(write, "getAllAuthorizedCallers()", Bytes.EMPTY, ADDRESS.array()::decode)
                .contains(deployer(write)));
  }

  /**
   * {@code workflows_owner}: sent if each workflow that the write names is new or the deployer's.
   *
   * @param workflow the outputs of {@code getWorkflowById}
   */
  public static <W> Access workflowsOwner(AbiTuple<W> workflow) {
    return workflows(data -> Workflow.in(workflow, workflow.decodeFields(data, 0, "the workflow")));
  }

  /**
   * Like {@link #workflowsOwner(AbiTuple)}, for a struct laid out as in Chainlink's
   * WorkflowRegistry.
   */
  public static Access workflowsOwner() {
    return workflows(Workflow::inRegistryLayout);
  }

  private static Access workflows(Function<Bytes, Workflow> decoder) {
    return new Access(
        write ->
            Workflow.idsIn(write.arguments()).stream()
                .allMatch(
                    id ->
                        ask(write, "getWorkflowById(bytes32)", WORD.encode(id), decoder)
                            .isOpenTo(deployer(write))));
  }

  boolean allows(Invocation write) {
    return rule.allows(write);
  }

  private static Address deployer(Invocation write) {
    return write.chain().requireSender().address();
  }

  private static <T> T ask(
      Invocation write, String signature, Bytes arguments, Function<Bytes, T> decoder) {
    Bytes calldata = ContractFunction.selectorOf(signature).concat(arguments);
    Message message =
        new Message(deployer(write), write.transaction().to(), calldata, BigInteger.ZERO);
    try {
      Reverts reverts =
          new Reverts(write.contract().type, signature.substring(0, signature.indexOf('(')));
      return decoder.apply(reverts.decoding(() -> write.chain().node.call(message, "latest")));
    } catch (OperationException | IllegalArgumentException e) {
      throw new OperationException(
          write.reverts().callName()
              + " was neither sent nor prepared, as its access check "
              + signature
              + " failed: "
              + e.getMessage(),
          e);
    }
  }
}

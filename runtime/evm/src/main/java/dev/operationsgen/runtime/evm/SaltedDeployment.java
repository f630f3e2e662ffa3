package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.UnrecoverableException;
import dev.operationsgen.runtime.evm.internal.abi.Encoder;
import dev.operationsgen.runtime.evm.internal.rpc.Answer;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.evm.internal.rpc.NodeError;
import dev.operationsgen.runtime.evm.internal.rpc.Questions;
import dev.operationsgen.runtime.evm.internal.rpc.Rpc;
import dev.operationsgen.runtime.internal.Warnings;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.internal.journal.Ending;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** What a deployment through a factory needs before and after its transaction. */
final class SaltedDeployment {
  private final Deployment deployment;
  private final Create2 create2;
  private final EvmChain chain;
  private final Message message;
  private final Address address;
  private final Reverts reverts;

  SaltedDeployment(Deployment deployment, Create2 create2) {
    this.deployment = deployment;
    this.create2 = create2;
    this.chain = deployment.target().chain();
    this.message = deployment.message();
    this.address = create2.addressOf(deployment.initCode());
    this.reverts = deployment.reverts();
  }

  /** Adds its questions, and returns whether the contract is still to be made. */
  BooleanSupplier check(Questions questions, String block) {
    Answer<Bytes> factory = questions.add(Eth.code(create2.factory(), block));
    Answer<Bytes> there = questions.add(Eth.code(address, block));
    return () -> {
      create2.requireFactory(factory.require(), reverts.callName(), chain.selector());
      boolean isMissing = there.require().size() == 0;
      FactoryPowers powers = new FactoryPowers(deployment.target().contract(), create2.factory());
      List<Bytes> calls = powers.questions();
      Optional<List<Bytes>> answers =
          isMissing ? tryOut(calls, block) : Optional.of(askDeployed(calls, block));
      answers.ifPresent(powers::requireNone);
      return isMissing;
    };
  }

  /** Returns nothing if the constructor fails, which the estimate is about to show. */
  private Optional<List<Bytes>> tryOut(List<Bytes> calls, String block) {
    Bytes probe = Probe.code(create2.factory(), message.data(), address, calls);
    Message trial = new Message(message.from(), null, probe, message.value());
    Optional<Probe.Findings> findings;
    try {
      findings = Probe.read(chain.node.ask(Eth.call(trial, block)).get(), calls.size());
    } catch (NodeError e) {
      if (e.revertData().isPresent() && constructorsRevert().isPresent()) {
        return Optional.empty();
      }
      throw Rpc.failed("the trial of " + reverts.callName(), e);
    }
    if (findings.isPresent() && !findings.get().hasCode()) {
      throw new UnrecoverableException(
          reverts.callName()
              + " was not sent, as its constructor would leave no code at "
              + address);
    }
    return findings.map(Probe.Findings::answers);
  }

  private List<Bytes> askDeployed(List<Bytes> calls, String block) {
    Questions questions = chain.node.questions();
    return calls.stream()
        .map(
            call ->
                questions.add(Eth.call(new Message(null, address, call, BigInteger.ZERO), block)))
        .toList()
        .stream()
        .map(
            answer ->
                answer.error().flatMap(NodeError::revertData).isPresent()
                    ? Bytes.EMPTY
                    : answer.require())
        .map(result -> result.size() == Encoder.WORD ? result : Bytes.of(new byte[Encoder.WORD]))
        .toList();
  }

  /** Returns the receipt, or nothing if the contract was there before our transaction. */
  Optional<Mined> land(Supplier<Optional<Mined>> sent, WriteLog log) {
    Optional<Mined> mined;
    try {
      mined = sent.get();
    } catch (RevertException e) {
      // Anyone may deploy the same salt and code first, and the factory gives no reason.
      if (chain.node.ask(Eth.code(address, chain.node.newest())).require().size() == 0) {
        throw constructorsRevert()
            .map(data -> reverts.exception(data, "", e.transactionHash().orElse(null)))
            .orElse(e);
      }
      mined = Optional.empty();
    }
    mined.ifPresentOrElse(receipt -> requireCodeAfter(receipt, log), this::adopt);
    return mined;
  }

  private Optional<Bytes> constructorsRevert() {
    // The factory has no ether of its own to send along.
    Address from = message.value().signum() == 0 ? create2.factory() : message.from();
    Message plain = new Message(from, null, deployment.initCode(), message.value());
    return chain
        .node
        .ask(Eth.call(plain, chain.node.newest()))
        .error()
        .flatMap(NodeError::revertData)
        .filter(data -> data.size() > 0);
  }

  private void requireCodeAfter(Mined receipt, WriteLog log) {
    try {
      chain.requireCode(address, reverts.callName(), chain.node.newest());
    } catch (NoCodeException e) {
      // It has had no effect. Were the node wrong about that, the next try would adopt the
      // contract.
      log.ended(Ending.REVERTED);
      throw e;
    } catch (RpcException e) {
      throw new OutcomeUnknownException(
          reverts.callName() + " is mined, but its code could not be read: " + e.getMessage(),
          List.of(receipt.hash().toHex()),
          e);
    }
  }

  private void adopt() {
    chain.awaitConfirmedCode(address, deployment.options());
    Warnings.warn(
        LoggerFactory.getLogger(DeployCall.class),
        deployment.target().contract()
            + " with this salt and init code is at "
            + address
            + " on chain "
            + chain.selector()
            + " already, and is used as it is"
            + (message.value().signum() == 0
                ? ""
                : "; the " + message.value() + " wei were not sent"));
  }
}

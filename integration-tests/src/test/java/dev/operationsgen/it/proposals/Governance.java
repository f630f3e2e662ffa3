package dev.operationsgen.it.proposals;

import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.AbiTuple;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.BoundContract;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractConstructor;
import dev.operationsgen.runtime.evm.ContractType;
import dev.operationsgen.runtime.evm.DeployCall;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.proposals.Batch;
import dev.operationsgen.runtime.proposals.McmsBuilder;
import dev.operationsgen.runtime.proposals.McmsProposal;
import dev.operationsgen.runtime.proposals.ProposedCall;
import dev.operationsgen.runtime.proposals.TimelockProposal;
import dev.operationsgen.runtime.testing.LocalChain;
import fixtures.v1_0_0.operations.forwarder.Forwarder;
import fixtures.v1_0_0.operations.root_multi_sig.RootMultiSig;
import fixtures.v1_0_0.operations.timelock.Timelock;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.web3j.crypto.ContractUtils;

/**
 * A multisig that needs signers 7 and 8, and its timelock behind a call proxy. They are this
 * project's contracts, or the real ones if the property {@code mcms.bytecode} names a folder with
 * ManyChainMultiSig.bin, RBACTimelock.bin and CallProxy.bin.
 */
public record Governance(EvmChain chain, Address multisig, Address timelock, Address callProxy) {
  public static final Signer FIRST = LocalChain.signer(7);
  public static final Signer SECOND = LocalChain.signer(8);
  public static final Duration DELAY = Duration.ofHours(1);

  public static Governance deploy(EvmChain chain) throws IOException {
    Address multisig =
        deploy(
            chain,
            "ManyChainMultiSig",
            RootMultiSig.deploy(chain).as(RootMultiSig.PROPOSER_MULTI_SIG),
            RootMultiSig.BYTECODE);
    List<Integer> quorums = IntStream.range(0, 32).mapToObj(group -> group == 0 ? 2 : 0).toList();
    RootMultiSig.at(chain, multisig)
        .setConfig(
            Stream.of(FIRST.address(), SECOND.address()).sorted().toList(),
            List.of(0, 0),
            quorums,
            Collections.nCopies(32, 0),
            false)
        .send();

    Address deployer = chain.signerAddress().orElseThrow();
    Address nextButOne =
        Address.of(
            ContractUtils.generateContractAddress(
                deployer.toString(), BigInteger.valueOf(OnAnvil.nonce(chain, deployer) + 1)));
    List<Address> only = List.of(multisig);
    Address timelock =
        deploy(
            chain,
            "RBACTimelock",
            Timelock.deploy(
                chain,
                BigInteger.valueOf(DELAY.toSeconds()),
                LocalChain.signer(9).address(),
                only,
                List.of(nextButOne),
                only,
                only),
            Timelock.BYTECODE);
    return new Governance(
        chain,
        multisig,
        timelock,
        deploy(chain, "CallProxy", Forwarder.deploy(chain, timelock), Forwarder.BYTECODE));
  }

  private static Address deploy(
      EvmChain chain, String realName, DeployCall<?> own, String ownBytecode) throws IOException {
    String folder = System.getProperty("mcms.bytecode", "");
    if (folder.isEmpty()) {
      return own.sendForReceipt().contractAddress();
    }
    Bytes arguments =
        own.initCode().slice(Bytes.fromHex(ownBytecode).size(), own.initCode().size());
    Bytes initCode =
        Bytes.fromHex(Files.readString(Path.of(folder, realName + ".bin")).strip())
            .concat(arguments);
    TypeAndVersion type = new TypeAndVersion(realName, "1.0.0");
    return ContractType.of(type, List.of())
        .deploy(
            chain,
            ContractConstructor.of(type, "deploy", initCode.toHex(), AbiTuple.none()),
            null,
            BoundContract::address)
        .send();
  }

  public static McmsProposal signed(McmsProposal proposal) {
    return proposal.sign(FIRST).sign(SECOND);
  }

  public McmsBuilder<TimelockProposal> through(McmsBuilder<TimelockProposal> builder) {
    return builder.chain(chain, multisig, timelock);
  }

  public McmsBuilder<McmsProposal> direct() {
    return McmsProposal.builder().chain(chain, multisig);
  }

  public Batch batch(WriteCall<?>... calls) {
    return new Batch(
        chain.selector(),
        Arrays.stream(calls).map(call -> ProposedCall.of(call.prepare())).toList());
  }
}

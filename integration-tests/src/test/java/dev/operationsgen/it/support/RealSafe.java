package dev.operationsgen.it.support;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.evm.AbiCodec;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.proposals.SafeBatch;
import dev.operationsgen.runtime.testing.LocalChain;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A published Safe that needs two of the signers 7, 8 and 9. */
public record RealSafe(Address address, Address multiSend) {
  public static final List<Signer> OWNERS =
      List.of(LocalChain.signer(7), LocalChain.signer(8), LocalChain.signer(9));

  private static final Address SAFES_FACTORY =
      Address.of("0x914d7Fec6aaC8cd542e72Bca78B30650d45643d7");

  /** Its MultiSendCallOnly is deployed as Safe does it, and so lands at the published address. */
  public static RealSafe deploy(LocalChain local, String version) throws Exception {
    EvmChain chain = local.chain(LocalChain.signer(5));
    Path files =
        Npm.files(
                Map.of("1.3.0", Npm.SAFE_1_3, "1.4.1", Npm.SAFE, "1.5.0", Npm.SAFE_1_5)
                    .get(version))
            .resolve("build/artifacts/contracts");
    String name = version.equals("1.3.0") ? "GnosisSafe" : "Safe";
    Address singleton =
        OpenZeppelin.deploy(chain, files.resolve("%s.sol/%1$s.json".formatted(name)), Bytes.EMPTY)
            .send();
    Address safe =
        OpenZeppelin.deploy(
                chain,
                files.resolve("proxies/%sProxy.sol/%1$sProxy.json".formatted(name)),
                AbiCodec.address().encode(singleton))
            .send();
    Calldata.send(
        chain,
        LocalChain.signer(5).address(),
        safe,
        Calldata.of(
            "setup(address[],uint256,address,bytes,address,address,uint256,address)",
            OWNERS.stream().map(Signer::address).toList(),
            BigInteger.TWO,
            Address.ZERO,
            Bytes.EMPTY,
            Address.ZERO,
            Address.ZERO,
            BigInteger.ZERO,
            Address.ZERO));
    chain.request(
        "anvil_setCode",
        SAFES_FACTORY,
        chain.request("eth_getCode", "0x4e59b44847b379578588920cA78FbF26c0B4956C", "latest"));
    Address multiSend =
        OpenZeppelin.deploy(
                chain,
                files.resolve("libraries/MultiSendCallOnly.sol/MultiSendCallOnly.json"),
                Bytes.EMPTY)
            .withSalt(Bytes.of(new byte[32]), SAFES_FACTORY)
            .send();
    return new RealSafe(safe, multiSend);
  }

  public static SafeBatch signed(SafeBatch batch) {
    return batch.sign(OWNERS.get(0)).sign(OWNERS.get(2));
  }

  public SafeBatch batch(EvmChain chain, WriteCall<?>... calls) {
    Bundle bundle = Bundle.inMemory();
    Stream.of(calls).forEach(call -> bundle.execute(call.forMultisig()));
    return SafeBatch.of(bundle, chain, address, "A batch", bundle.prepared());
  }
}

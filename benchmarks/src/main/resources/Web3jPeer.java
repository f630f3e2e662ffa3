import dev.operationsgen.benchmarks.CodecPeer;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import org.web3j.protocol.core.RemoteFunctionCall;
import org.web3j.tx.ReadonlyTransactionManager;
import org.web3j.tx.gas.DefaultGasProvider;
import peer.Token;
import peer.Vault;

/**
 * Compiled when the benchmark runs, against the wrappers that web3j's generator has just written.
 */
public final class Web3jPeer implements CodecPeer {
  private final ReadonlyTransactionManager none = new ReadonlyTransactionManager(null, ACCOUNT);
  private final Token token = Token.load(ACCOUNT, null, none, new DefaultGasProvider());
  private final Vault vault = Vault.load(ACCOUNT, null, none, new DefaultGasProvider());
  private final RemoteFunctionCall<?> getPolicies = vault.getPolicies();
  private final List<Vault.Policy> policies =
      Collections.nCopies(
          POLICIES,
          new Vault.Policy(
              LABEL,
              Collections.nCopies(WINDOWS, new Vault.Window(BigInteger.ONE, BigInteger.TWO)),
              AMOUNT,
              new byte[4],
              true));

  @Override
  public String encodeTransfer() {
    return token.transfer(ACCOUNT, AMOUNT).encodeFunctionCall();
  }

  @Override
  public List<?> decodeTransfer(String arguments) {
    return org.web3j.abi.FunctionReturnDecoder.decode(arguments, TRANSFER_INPUTS);
  }

  @Override
  public String encodePolicies() {
    return vault.setPolicies(policies).encodeFunctionCall();
  }

  @Override
  public List<?> decodePolicies(String result) {
    return getPolicies.decodeFunctionResponse(result);
  }

  // A wrapper cannot decode calldata, so this is the decoder that wrappers call.
  private static final List<org.web3j.abi.TypeReference<org.web3j.abi.datatypes.Type>>
      TRANSFER_INPUTS =
          org.web3j.abi.Utils.convert(
              List.of(
                  new org.web3j.abi.TypeReference<org.web3j.abi.datatypes.Address>() {},
                  new org.web3j.abi.TypeReference<org.web3j.abi.datatypes.generated.Uint256>() {}));
}

package dev.operationsgen.benchmarks;

import com.esaulpaugh.headlong.abi.Function;
import com.esaulpaugh.headlong.abi.Tuple;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.internal.json.StoredValues;
import fixtures.v1_0_0.operations.token.Token;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.tools.ToolProvider;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Encoding and decoding by generated code, by bare headlong, and by web3j's wrappers. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
    value = 1,
    jvmArgs = {"-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch"})
@SuppressWarnings("NullAway.Init") // JMH calls the set-up method.
public class CodecBenchmark {
  private static final String POLICY_LIST = "(string,(uint32,uint32)[],uint224,bytes4,bool)[]";

  private final Token.TransferArgs transfer =
      new Token.TransferArgs(Address.of(CodecPeer.ACCOUNT), CodecPeer.AMOUNT);
  private final List<Vault.Policy> policies =
      Collections.nCopies(
          CodecPeer.POLICIES,
          new Vault.Policy(
              CodecPeer.LABEL,
              Collections.nCopies(CodecPeer.WINDOWS, new Vault.Window(1, 2)),
              CodecPeer.AMOUNT,
              Bytes.of(new byte[4]),
              true));
  private final Bytes transferCall = Token.TRANSFER.encodeCall(transfer);
  private final Bytes policiesResult =
      Vault.GET_POLICIES.encodeResult(new Vault.GetPoliciesResult(policies, CodecPeer.POLICIES));

  private final Function bareTransfer = new Function("transfer(address,uint256)");
  private final Function bareSetPolicies = new Function("setPolicies(" + POLICY_LIST + ")");
  private final Function bareGetPolicies =
      new Function("getPolicies()", "(" + POLICY_LIST + ",uint8)");
  private final byte[] transferBytes = transferCall.toByteArray();
  private final byte[] policiesBytes = policiesResult.toByteArray();
  private final Tuple transferTuple = bareTransfer.decodeCall(transferBytes);
  private final Tuple policiesTuple =
      bareSetPolicies.decodeCall(Vault.SET_POLICIES.encodeCall(policies).toByteArray());

  private final String transferHex = transferCall.slice(4, transferCall.size()).toHex();
  private final String policiesHex = policiesResult.toHex();
  private CodecPeer web3j;

  static void run(Path folder) throws Exception {
    Path fixtures = Path.of("testdata/evm/vault");
    for (String name : List.of("token", "vault")) {
      // web3j's wrapper of the whole vault does not compile.
      ArrayNode abi =
          (ArrayNode)
              StoredValues.MAPPER.readTree(
                  fixtures.resolve("abi/v1_0_0/" + name + ".json").toFile());
      abi.removeIf(entry -> !entry.path("name").asText().matches("transfer|[gs]etPolicies"));
      Command.java(
              "-cp",
              Command.CLASS_PATH,
              Web3jMain.class.getName(),
              folder,
              Files.writeString(folder.resolve(name + ".json"), abi.toString()),
              fixtures.resolve("bytecode/v1_0_0/" + name + ".bin"))
          .run();
    }
    String[] javac = {
      "-nowarn",
      "-proc:none",
      "-cp",
      Command.CLASS_PATH,
      "-sourcepath",
      folder.toString(),
      "-d",
      folder.toString(),
      "benchmarks/src/main/resources/Web3jPeer.java"
    };
    if (ToolProvider.getSystemJavaCompiler().run(null, null, null, javac) != 0) {
      throw new IllegalStateException("web3j's wrappers do not compile");
    }
    System.setProperty("java.class.path", Command.CLASS_PATH + File.pathSeparator + folder);
    for (RunResult result :
        new Runner(
                new OptionsBuilder()
                    .include(CodecBenchmark.class.getName())
                    .verbosity(VerboseMode.SILENT)
                    .shouldFailOnError(true)
                    .build())
            .run()) {
      System.out.printf(
          "%-42s %9.0f ns  (+- %.0f)%n",
          result.getPrimaryResult().getLabel(),
          result.getPrimaryResult().getScore(),
          result.getPrimaryResult().getScoreError());
    }
  }

  @Setup(Level.Trial)
  public void loadPeer() throws ReflectiveOperationException {
    web3j = Class.forName("Web3jPeer").asSubclass(CodecPeer.class).getConstructor().newInstance();
    if (!web3j.encodeTransfer().equals(transferCall.toHex())
        || !web3j.encodePolicies().equals(Vault.SET_POLICIES.encodeCall(policies).toHex())) {
      throw new IllegalStateException("web3j encodes other bytes");
    }
  }

  @Benchmark
  public Object transferEncodeGenerated() {
    return Token.TRANSFER.encodeCall(transfer);
  }

  @Benchmark
  public Object transferEncodeHeadlong() {
    return bareTransfer.encodeCall(transferTuple);
  }

  @Benchmark
  public Object transferEncodeWeb3j() {
    return web3j.encodeTransfer();
  }

  @Benchmark
  public Object transferDecodeGenerated() {
    return Token.TRANSFER.decodeCall(transferCall);
  }

  @Benchmark
  public Object transferDecodeHeadlong() {
    return bareTransfer.decodeCall(transferBytes);
  }

  @Benchmark
  public Object transferDecodeWeb3j() {
    return web3j.decodeTransfer(transferHex);
  }

  @Benchmark
  public Object structsEncodeGenerated() {
    return Vault.SET_POLICIES.encodeCall(policies);
  }

  @Benchmark
  public Object structsEncodeHeadlong() {
    return bareSetPolicies.encodeCall(policiesTuple);
  }

  @Benchmark
  public Object structsEncodeWeb3j() {
    return web3j.encodePolicies();
  }

  @Benchmark
  public Object structsDecodeGenerated() {
    return Vault.GET_POLICIES.decodeResult(policiesResult);
  }

  @Benchmark
  public Object structsDecodeHeadlong() {
    return bareGetPolicies.decodeReturn(policiesBytes);
  }

  @Benchmark
  public Object structsDecodeWeb3j() {
    return web3j.decodePolicies(policiesHex);
  }
}

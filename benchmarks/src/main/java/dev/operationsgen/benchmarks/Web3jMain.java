package dev.operationsgen.benchmarks;

/**
 * Runs web3j's generator on many contracts in one JVM. Arguments: the output, then pairs of ABI and
 * bytecode files.
 */
public final class Web3jMain {
  private Web3jMain() {}

  public static void main(String[] args) throws ReflectiveOperationException {
    Class<?> generator = Class.forName("org.web3j.codegen.SolidityFunctionWrapperGenerator");
    for (int i = 1; i < args.length; i += 2) {
      String[] flags = {"-a", args[i], "-b", args[i + 1], "-o", args[0], "-p", "peer"};
      generator.getMethod("main", String[].class).invoke(null, (Object) flags);
    }
  }
}

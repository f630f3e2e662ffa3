package dev.operationsgen.it.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** ZetaChain's gateway, a real program, and the code that is generated from it with its binary. */
public final class GatewayProgram {
  private static Compiled compiled;

  private GatewayProgram() {}

  public static Path file(String path) throws IOException, InterruptedException {
    return Npm.files(Npm.GATEWAY).resolve("dev/" + path);
  }

  /** Its address is its own, and the package has that keypair. */
  public static Path keypair() throws IOException, InterruptedException {
    return file("keypair/gateway-keypair.json");
  }

  /** Returns it in the versions 1.0.0 and 1.1.0, with {@code GatewayScript}. */
  public static synchronized Compiled compiled() throws IOException, InterruptedException {
    if (compiled == null) {
      Path folder =
          Files.createTempDirectory(
              Files.createDirectories(Project.ROOT.resolve("integration-tests/target")), "gateway");
      compiled =
          Compiled.from(
              Project.write(
                  folder.resolve(Project.CONFIG),
                  """
          version: 1
          chain_family: solana
          input: {idl_base_path: '%s', program_base_path: '%s'}
          output: {java_package: zeta}
          contracts:
            - {contract_name: Gateway, version: 1.0.0, functions: [{name: '*'}]}
            - {contract_name: Gateway, version: 1.1.0}
          """
                      .formatted(file("idl"), file("lib"))));
      compiled.add(List.of(Project.RESOURCES.resolve("scripts/GatewayScript.java")));
    }
    return compiled;
  }
}

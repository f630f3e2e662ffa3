package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.operationsgen.runtime.testing.LocalChain;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class MainTest {
  @Test
  void sendsRevertsAndPrepares() {
    List<String> said = new ArrayList<>();
    try (LocalChain local = LocalChain.start()) {
      Main.run(local.chain(), said::add);
    }
    assertEquals(
        List.of(
            "Limit set to 10",
            "Vault.withdraw reverted: LimitExceeded(asked=12, limit=10)",
            "Prepared vault:set-limit"),
        said);
  }
}

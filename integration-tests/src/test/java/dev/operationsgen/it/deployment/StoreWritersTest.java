package dev.operationsgen.it.deployment;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.it.support.Child;
import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.it.support.Project;
import dev.operationsgen.it.support.Slow;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.deployment.DataStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Saves from several processes, and under SIGKILL. */
class StoreWritersTest {
  private static final ChainSelector CHAIN = ChainSelector.of("16015286601757825753");

  @TempDir Path folder;

  /**
   * Adds references, and with each writes their number into the other three files. Arguments:
   * folder, name, count.
   */
  public static final class Writer {
    private Writer() {}

    public static void main(String[] args) {
      Path store = Path.of(args[0]);
      for (int i = 0; i < Integer.parseInt(args[2]); i++) {
        DataStore loaded = DataStore.load(store);
        int size = loaded.addresses().list().size() + 1;
        DataStore next = loaded.with(ref(args[1] + i));
        (args[1].startsWith("alone") ? counted(next, size) : next).save(store);
      }
    }
  }

  private static AddressRef ref(String qualifier) {
    return AddressRef.of(CHAIN, "0x01", new TypeAndVersion("T", "1.0.0")).withQualifier(qualifier);
  }

  private static DataStore counted(DataStore store, int size) {
    return store
        .withChainMetadata(CHAIN, size)
        .withContractMetadata(ref(""), size)
        .withEnvironmentMetadata(size);
  }

  private static int consistentSize(Path folder) {
    DataStore store = DataStore.load(folder);
    int size = store.addresses().list().size();
    assertThat(store).isEqualTo(counted(store, size));
    return size;
  }

  @Test
  @Slow
  void twoProcessesAndAThreadLoseNothing() throws Exception {
    Path store = folder.resolve("store");
    DataStore.empty().save(store);
    try (Child a = new Child(folder, Writer.class, store.toString(), "a", "40");
        Child b = new Child(folder, Writer.class, store.toString(), "b", "40")) {
      OnAnvil.eventually(() -> !DataStore.load(store).addresses().list().isEmpty());
      Writer.main(new String[] {store.toString(), "c", "40"});
      assertThat(List.of(a.awaitKilled(), b.awaitKilled())).containsExactly(false, false);
    }
    assertThat(DataStore.load(store).addresses().list()).hasSize(120);
  }

  @Test
  @Slow
  void neitherAReaderNorACrashEverMeetsHalfASave() throws Exception {
    Path store = folder.resolve("store");
    Path pending = store.resolve(".pending-save.json");
    counted(DataStore.empty(), 0).save(store);
    for (int run = 0, cutOff = 0; cutOff < 3; run++) {
      int before = consistentSize(store);
      try (Child writer =
          new Child(folder, Writer.class, store.toString(), "alone" + run + "-", "100000")) {
        OnAnvil.eventually(() -> consistentSize(store) > before + 5 && Files.exists(pending));
        writer.kill();
      }
      cutOff += Files.exists(pending) ? 1 : 0;
      assertThat(consistentSize(store)).isGreaterThan(before);
      assertThat(run).isLessThan(50);
    }
    int size = consistentSize(store);
    DataStore.empty().save(store);
    assertThat(Files.exists(pending)).isFalse();
    assertThat(Project.JSON.readTree(store.resolve("address_refs.json").toFile()).size())
        .isEqualTo(size);
  }
}

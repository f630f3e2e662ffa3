package dev.operationsgen.runtime.console.internal;

import dev.operationsgen.runtime.evm.internal.rpc.HttpTransport;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.time.Duration;

/** Sets up the slowest libraries on another core, while the command reads its flags and files. */
public final class Preloader {
  private Preloader() {}

  public static void start() {
    Thread thread = new Thread(Preloader::load, "operations-preloader");
    thread.setDaemon(true);
    thread.start();
  }

  static void load() {
    for (Class<?> record : JournalRecord.class.getPermittedSubclasses()) {
      StoredValues.MAPPER.readerFor(record);
    }
    // No node is asked.
    new HttpTransport("http://127.0.0.1", Duration.ofSeconds(1)).close();
  }
}

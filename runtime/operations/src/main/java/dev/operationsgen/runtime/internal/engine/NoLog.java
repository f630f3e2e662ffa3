package dev.operationsgen.runtime.internal.engine;

import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.internal.journal.Ending;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.util.List;
import java.util.Map;

/** A log that records nothing: that of a direct send, or of another changeset's transaction. */
public record NoLog(List<SignedTransaction> open) implements WriteLog {
  public static final NoLog INSTANCE = new NoLog(List.of());

  @Override
  public boolean wasRefused() {
    return false;
  }

  @Override
  public boolean revertedInEarlierRun() {
    return false;
  }

  @Override
  public List<WriteLog> othersOpen(String account) {
    return List.of();
  }

  @Override
  public List<String> usedSlots(String account) {
    return List.of();
  }

  @Override
  public List<String> refusedSlots(String account) {
    return List.of();
  }

  @Override
  public boolean belongsToAnother(String hash) {
    return false;
  }

  @Override
  public void signed(SignedTransaction transaction) {}

  @Override
  public void refused() {}

  @Override
  public void wentOut() {}

  @Override
  public void seenMined() {}

  @Override
  public void ended(Ending ending) {}

  @Override
  public void confirmed(Map<String, String> checkpoint) {}

  @Override
  public void prepared(PreparedWrite write) {}

  @Override
  public void sendingTo(String address) {}
}

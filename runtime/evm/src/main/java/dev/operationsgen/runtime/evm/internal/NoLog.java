package dev.operationsgen.runtime.evm.internal;

import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.internal.journal.SignedTransaction;
import java.util.List;
import java.util.Map;

/** The log of a transaction that is sent outside any bundle. */
public enum NoLog implements WriteLog {
  INSTANCE;

  @Override
  public List<SignedTransaction> open() {
    return List.of();
  }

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
  public long nextNonce(String account) {
    return 0;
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

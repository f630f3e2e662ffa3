package dev.operationsgen.runtime.internal.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a journal's records add up to. Loading and running go through the same {@link #apply}.
 * Callers hold this object's lock.
 */
public final class Journal implements AutoCloseable {
  private record Account(ChainSelector chain, String account) {}

  private final Map<String, StepState> steps = new HashMap<>();
  private final NavigableMap<String, StepState> open = new TreeMap<>();
  private final NavigableMap<String, PreparedAt> prepared = new TreeMap<>();
  private final Map<UUID, Supplier<JournalRecord>> reports = new HashMap<>();
  private final Map<String, String> signers = new HashMap<>();
  private final Map<Account, Long> nextNonces = new HashMap<>();
  private final Map<ChainSelector, Map<String, String>> fingerprints = new HashMap<>();
  private final Map<ChainSelector, Map<String, String>> checkpoints = new HashMap<>();
  private final Set<String> waived = new HashSet<>();
  private final FailureHistory failures = new FailureHistory();
  private final @Nullable JournalFile file;
  private final EarlierWrites earlier;
  private final int thisRun;
  private int run;
  private long position;
  private boolean closed;

  /** A prepared write and its place in the journal. */
  public record PreparedAt(String step, long position, PreparedWrite write) {}

  /** Opens a journal on disk, or one in memory if there is no path. */
  public Journal(@Nullable Path path) {
    file = path == null ? null : JournalFile.open(path, this::apply);
    thisRun = run + 1;
    earlier = new EarlierWrites(steps, waived);
  }

  public boolean isOnDisk() {
    return file != null;
  }

  public void append(JournalRecord record) {
    requireOpen();
    if (run < thisRun && !(record instanceof JournalRecord.Run)) {
      append(new JournalRecord.Run(Instant.now()));
    }
    String json;
    try {
      // Through bytes, so that half a surrogate pair is escaped and not lost.
      json = new String(StoredValues.MAPPER.writeValueAsBytes(record), UTF_8);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
    apply(
        record,
        file == null
            ? () -> JournalFile.parse(json)
            : file.append(json, !(record instanceof JournalRecord.Run)));
  }

  public void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the bundle is closed");
    }
  }

  private void apply(JournalRecord record, Supplier<JournalRecord> stored) {
    position++;
    if (record instanceof JournalRecord.Run) {
      run++;
      failures.runStarted();
    } else if (record instanceof JournalRecord.ChainSeen seen) {
      fingerprints.put(seen.chain(), seen.fingerprint());
    } else if (record instanceof JournalRecord.Signed signed) {
      applySigned(signed);
    } else if (record instanceof JournalRecord.Refused refused) {
      step(refused.step()).refused = true;
    } else if (record instanceof JournalRecord.Mined mined) {
      step(mined.step()).seenMined = true;
    } else if (record instanceof JournalRecord.Ended ended) {
      if (ended.ending() == WriteLog.Ending.REVERTED && step(ended.step()).revertedInRun == 0) {
        step(ended.step()).revertedInRun = run;
      }
      nonceUsed(ended.step());
    } else if (record instanceof JournalRecord.Done done) {
      applyDone(done, stored);
    } else if (record instanceof JournalRecord.Failed failed) {
      reports.put(failed.report().id(), stored);
      failures.failed(step(failed.step()), new StepState.Failure(run, position, failed));
      if (failed.thrown()
          && step(failed.step()).retried != null
          && !wroteSinceRetry(failed.step())) {
        step(failed.step()).retried = null;
      }
    } else if (record instanceof JournalRecord.Caught caught) {
      failures.caught(caught, step(caught.step()));
    } else if (record instanceof JournalRecord.Reopened reopened) {
      step(reopened.step()).failures = List.of();
      step(reopened.step()).failuresReplayed = 0;
      step(reopened.step()).failuresToRepeat = List.of();
    } else if (record instanceof JournalRecord.Retried retried) {
      step(retried.step()).retried = retried;
      step(retried.step()).retriedAt = position;
    } else if (record instanceof JournalRecord.Waived waiver) {
      waived.add(waiver.step());
    }
  }

  private boolean wroteSinceRetry(String key) {
    long retriedAt = step(key).retriedAt;
    return steps.entrySet().stream()
        .anyMatch(
            inner ->
                StepKeys.isInside(inner.getKey(), key)
                    && inner.getValue().counts()
                    && inner.getValue().position > retriedAt);
  }

  private void applySigned(JournalRecord.Signed signed) {
    StepState state = step(signed.step());
    if (state.open.isEmpty()) {
      wrote(signed.step(), state, signed.write());
    }
    state.open = Stream.concat(state.open.stream(), Stream.of(signed.transaction())).toList();
    state.refused = false;
    open.put(signed.step(), state);
    signers.put(signed.transaction().hash(), signed.step());
  }

  private void applyDone(JournalRecord.Done done, Supplier<JournalRecord> stored) {
    StepState state = step(done.step());
    state.done = stored;
    state.retried = null;
    if (done.forced() != null) {
      state.doneWasForced = true;
      state.failures =
          new ArrayList<>(state.failures.stream().filter(failure -> failure.run == run).toList());
    }
    reports.put(done.report().id(), stored);
    failures.succeeded(done.step());
    if (done.write() == null) {
      return;
    }
    if (state.open.isEmpty()) {
      wrote(done.step(), state, done.write());
    }
    state.wroteEffect = true;
    if (done.checkpoint() != null) {
      checkpoints.put(done.write().chain(), done.checkpoint());
    }
    if (done.prepared() != null) {
      prepared.put(done.step(), new PreparedAt(done.step(), position, done.prepared()));
    }
    nonceUsed(done.step());
  }

  private void wrote(String key, StepState state, JournalRecord.Write write) {
    state.write = write;
    state.writeRun = run;
    state.position = position;
    failures.wrote(key, write.chain(), run, position);
  }

  /** Closes a step's transaction, and any refused one of another step that had the same nonce. */
  private void nonceUsed(String key) {
    StepState state = open.remove(key);
    if (state == null) {
      return;
    }
    SignedTransaction used = state.open.get(0);
    ChainSelector chain = state.write().chain();
    boolean ours = state.wroteEffect;
    nextNonces.merge(new Account(chain, used.account()), used.nonce() + 1, Math::max);
    state.open = List.of();
    state.refused = false;
    state.seenMined = false;
    for (Iterator<StepState> others = open.values().iterator(); ours && others.hasNext(); ) {
      StepState other = others.next();
      SignedTransaction signed = other.open.get(0);
      if (other.refused
          && signed.nonce() == used.nonce()
          && signed.account().equals(used.account())
          && other.write().chain().equals(chain)) {
        other.open = List.of();
        other.refused = false;
        others.remove();
      }
    }
  }

  public StepState step(String key) {
    return steps.computeIfAbsent(key, unused -> new StepState());
  }

  /** Returns the steps that have a signed transaction and no result, by key. */
  public NavigableMap<String, StepState> open() {
    return Collections.unmodifiableNavigableMap(open);
  }

  /** Returns the writes that a step, or any inside it, prepared. */
  public Collection<PreparedAt> preparedBy(String key) {
    return StepKeys.atOrInside(prepared, key).values();
  }

  public StoredReport report(UUID id) {
    JournalRecord record = requireNonNull(reports.get(id)).get();
    return record instanceof JournalRecord.Done done
        ? done.report()
        : ((JournalRecord.Failed) record).report();
  }

  /** Returns the step that last signed a hash. */
  public Optional<String> signerOf(String hash) {
    return Optional.ofNullable(signers.get(hash));
  }

  public long nextNonce(ChainSelector chain, String account) {
    return nextNonces.getOrDefault(new Account(chain, account), 0L);
  }

  public Set<ChainSelector> chains() {
    return Set.copyOf(fingerprints.keySet());
  }

  /** Returns what a chain looked like when first used, and where its latest write took effect. */
  public List<Map<String, String>> fingerprints(ChainSelector chain) {
    return Stream.of(fingerprints, checkpoints)
        .flatMap(known -> Stream.ofNullable(known.get(chain)))
        .toList();
  }

  public boolean hasFailed(String key) {
    return step(key).failures.stream().anyMatch(failure -> failure.record.cause() != null);
  }

  public boolean revertedInEarlierRun(String key) {
    return step(key).revertedInRun != 0 && step(key).revertedInRun < thisRun;
  }

  /** Takes the next failure of an earlier run that a replay must meet again. */
  public Optional<JournalRecord.Failed> takeFailure(String key) {
    return failures.take(step(key), thisRun);
  }

  /** Returns the attempt, with a changed input, in which an earlier run was cut off. */
  public Optional<JournalRecord.Retried> cutOffRetry(String key) {
    return Optional.ofNullable(step(key).retried);
  }

  /**
   * Notes that this run starts at that attempt, and so will not meet what the ones before it did.
   */
  public void skipToRetry(String key) {
    long retriedAt = step(key).retriedAt;
    steps.forEach(
        (inner, state) -> {
          if (StepKeys.isInside(inner, key)) {
            state.failuresReplayed =
                (int)
                    state.failures.stream().filter(failure -> failure.position < retriedAt).count();
            if (state.write != null && state.position < retriedAt) {
              earlier.matched(inner);
            }
          }
        });
    retrying(key);
  }

  /** Notes that an operation is about to be tried again. */
  public void retrying(String key) {
    failures.repeatInside(key, thisRun);
  }

  /** Returns the output of any finished step with the name of this one, wherever it stands. */
  public Optional<JsonNode> outputOfNamesake(String key) {
    String name = StepKeys.nameOf(key);
    return steps.entrySet().stream()
        .filter(step -> step.getValue().done != null && StepKeys.nameOf(step.getKey()).equals(name))
        .findAny()
        .flatMap(step -> step.getValue().done())
        .map(done -> done.report().output());
  }

  public EarlierWrites earlier() {
    return earlier;
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      if (file != null) {
        file.close();
      }
    }
  }
}

package dev.operationsgen.runtime.internal.engine;

import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.internal.journal.Attempts;
import dev.operationsgen.runtime.internal.journal.Failure;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import dev.operationsgen.runtime.internal.journal.StepState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One attempt of an operation, or a whole run: the place within which identical steps are counted.
 * All but its reports is guarded by the journal's monitor.
 */
public final class Scope {
  /** The horizon of a scope that may do more than replay. */
  static final long LIVE = Long.MAX_VALUE;

  private static final ThreadLocal<Scope> RUNNING = new ThreadLocal<>();

  /** A failure, and the digest that has met it, unless it counts for all. */
  private record Met(UUID report, @Nullable String captures) {}

  /** Held while a value is made, so that two threads remember the same one. */
  public final Object remembering = new Object();

  final Map<String, Occurrences> occurrences = new HashMap<>();

  /** The writes that it has asked for at any depth, and whether each has succeeded. */
  final Map<String, Boolean> writes = new HashMap<>();

  /** The attempts that have failed in it and still hold writes, by their operation's name. */
  final Map<String, List<Scope>> failedAttempts = new HashMap<>();

  /** Of each list of steps that has failed in it, those that finished, by their positions. */
  public final Map<List<String>, Map<Integer, Report<?>>> failedLists = new ConcurrentHashMap<>();

  boolean ended;
  boolean reopened;
  boolean beyondRecords;

  private volatile @Nullable JournalException chainRefusal;
  private final Run run;
  private final @Nullable Request operation;
  private final String key;
  private final long horizon;
  private final Set<Met> failuresMet = new HashSet<>();
  private final List<Report<?>> reports = new ArrayList<>();

  /** Unless its horizon is {@link #LIVE}, it only replays what was recorded before that. */
  Scope(Run run, @Nullable Request operation, String key, long horizon) {
    this.run = run;
    this.operation = operation;
    this.key = key;
    this.horizon = horizon;
  }

  /** Returns the scope that a bundle was made for. */
  public static Scope of(Scoped bundle) {
    return bundle.scope;
  }

  /** Returns whether this thread is in a handler. */
  public static boolean isInHandler() {
    return RUNNING.get() != null;
  }

  /** A handler that uses an outer bundle in place of its own still executes its own children. */
  public Scope current() {
    Scope running = RUNNING.get();
    return running != null && running.run == run && StepKeys.isInside(running.key, key)
        ? running
        : this;
  }

  /** Runs this scope's handler on this thread. */
  public <T> T running(Callable<T> handler) throws Exception {
    Scope outer = RUNNING.get();
    RUNNING.set(this);
    try {
      return handler.call();
    } finally {
      RUNNING.set(outer);
      synchronized (run.journal) {
        ended = true;
      }
    }
  }

  public Run run() {
    return run;
  }

  public String key() {
    return key;
  }

  public boolean isRoot() {
    return operation == null;
  }

  boolean isForced() {
    return operation != null && operation.forced();
  }

  public boolean onlyReplays() {
    return horizon != LIVE;
  }

  /** Notes that the journal has refused the chain of a step inside it. */
  public void refusedChain(JournalException refusal) {
    outwards().forEach(scope -> scope.chainRefusal = refusal);
  }

  public Optional<JournalException> chainRefusal() {
    return Optional.ofNullable(chainRefusal);
  }

  /** Returns whether, while it only replayed, it came to a step that is not recorded. */
  public boolean wentBeyondRecords() {
    return run.read(state -> beyondRecords);
  }

  /** Returns whether, while it only replayed, it came to a step that is to be tried anew. */
  public boolean wasReopened() {
    return run.read(state -> reopened);
  }

  @Nullable Request operationIfInside(String outer) {
    return StepKeys.isInside(key, outer) ? operation : null;
  }

  /** Returns this scope and all that enclose it. */
  public Stream<Scope> outwards() {
    return Stream.iterate(
        this, Objects::nonNull, scope -> scope.operation == null ? null : scope.operation.scope());
  }

  /**
   * A failure is met once in each attempt of the scope whose code went on from it. Equal operations
   * with other captured values may each be the one that failed.
   */
  Optional<Failure> nextFailureOf(StepState step, @Nullable String captures) {
    return step.failures().stream()
        .filter(failure -> failure.position() < horizon)
        .filter(failure -> mayBeOf(captures, failure, step))
        .filter(
            failure ->
                outwards()
                    .filter(scope -> scope.key.equals(failure.caughtIn()))
                    .anyMatch(scope -> !scope.hasMet(failure.record().report().id(), captures)))
        .findFirst();
  }

  /** One that had a result of its own by the end of the failure's run is another turn. */
  private boolean mayBeOf(@Nullable String captures, Failure failure, StepState step) {
    Attempts attempts = run.journal.state().attempts();
    return failure.record().captures() == null
        || failure.record().captures().equals(captures)
        || step.results().stream()
            .filter(result -> Objects.equals(captures, result.captures()))
            .allMatch(result -> attempts.isOfALaterRun(result.position(), failure.position()));
  }

  private boolean hasMet(UUID report, @Nullable String captures) {
    return failuresMet.contains(new Met(report, null))
        || failuresMet.contains(new Met(report, captures));
  }

  void metFailure(Failure replayed, @Nullable String captures) {
    String by = replayed.record().captures() == null ? null : captures;
    outwards()
        .forEach(scope -> scope.failuresMet.add(new Met(replayed.record().report().id(), by)));
  }

  /** Notes a failure of this run, of which it is certain whose it is. */
  void sawFailure(UUID report) {
    outwards().forEach(scope -> scope.failuresMet.add(new Met(report, null)));
  }

  /** Returns whether it has asked for an operation, as {@code remember} is too. */
  boolean hasOperations() {
    return occurrences.keySet().stream().anyMatch(StepKeys::isOperation);
  }

  public synchronized void add(Report<?> report) {
    reports.add(report);
  }

  public synchronized List<Report<?>> reports() {
    return List.copyOf(reports);
  }
}

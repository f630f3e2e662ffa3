package dev.operationsgen.runtime;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.engine.Scope;
import dev.operationsgen.runtime.internal.engine.Turn;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@link Bundle#executeAll}. Each step claims its place as {@code execute} would have
 * it. Then the writes of each connection go as one convoy, and all else beside them.
 */
final class JointExecution<O> {
  /** One step, and how it has ended. */
  private final class Member {
    final Asked<O> asked;
    final List<Report<?>> reports = new ArrayList<>();
    @Nullable Execution<O> execution;
    @Nullable Report<O> report;
    @Nullable RuntimeException failure;
    @Nullable Error error;

    Member(Asked<O> asked) {
      this.asked = asked;
    }

    Execution<O> execution() {
      return requireNonNull(execution);
    }

    /** Takes one move of its execution, and returns whether it has yet to end. */
    boolean goesOnAfter(Function<Execution<O>, Optional<Report<O>>> move) {
      try {
        report = move.apply(execution()).orElse(null);
      } catch (RuntimeException e) {
        failure = e;
      } catch (Error e) {
        error = e;
      }
      return report == null && failure == null && error == null;
    }
  }

  private final Scope parent;
  private final List<Member> members;

  JointExecution(Scope parent, List<? extends Step<O>> steps, ExecuteOptions options) {
    this.parent = parent;
    this.members =
        steps.stream().map(step -> new Member(Asked.of(parent, step, options, true))).toList();
  }

  List<Report<O>> reports() {
    List<String> names =
        members.stream()
            .map(each -> each.asked.request())
            .map(each -> each.name() + each.captures())
            .toList();
    takeOver(Objects.requireNonNullElse(parent.failedLists.remove(names), Map.of()));
    List<Member> todo = members.stream().filter(member -> member.report == null).toList();
    claim(todo);
    try {
      parent
          .run()
          .together(
              todo.stream().map(member -> member.execution().turn).toList(),
              todo.stream().flatMap(member -> member.asked.action().chains().stream()).toList(),
              () -> run(lanes(todo)));
    } finally {
      todo.forEach(member -> member.reports.forEach(parent::add));
    }
    SortedMap<Integer, Report<?>> finished = new TreeMap<>();
    SortedMap<Integer, RuntimeException> failures = new TreeMap<>();
    for (int i = 0; i < members.size(); i++) {
      Member member = members.get(i);
      if (member.report != null) {
        finished.put(i, member.report);
      } else if (member.failure != null) {
        failures.put(i, member.failure);
      }
    }
    if (finished.size() < members.size()) {
      parent.failedLists.put(names, finished);
      Optional<Error> error =
          members.stream().map(member -> member.error).filter(Objects::nonNull).findFirst();
      if (error.isPresent()) {
        throw error.get();
      }
      throw new StepsFailedException(finished, failures);
    }
    return members.stream().map(member -> requireNonNull(member.report)).toList();
  }

  /** Like a failed step, a failed list is not counted: executing it again is another try of it. */
  @SuppressWarnings("unchecked") // They are the reports of equal steps.
  private void takeOver(Map<Integer, Report<?>> finished) {
    finished.forEach((index, report) -> members.get(index).report = (Report<O>) report);
  }

  /** Operations that the journal knows go first, so that no new one takes the place of one. */
  private void claim(List<Member> todo) {
    Map<Boolean, List<Member>> known =
        todo.stream()
            .collect(Collectors.partitioningBy(member -> Turn.isKnown(member.asked.request())));
    Stream.of(true, false)
        .flatMap(which -> requireNonNull(known.get(which)).stream())
        .forEach(member -> member.execution = new Execution<>(member.asked, member.reports::add));
  }

  private List<Runnable> lanes(List<Member> todo) {
    IdentityHashMap<Chain, List<Member>> convoys = new IdentityHashMap<>();
    List<Runnable> writes = new ArrayList<>();
    List<Runnable> others = new ArrayList<>();
    for (Member member : todo) {
      if (member.asked.action() instanceof Action.Write<O> write) {
        List<Member> convoy = convoys.computeIfAbsent(write.chain(), unused -> new ArrayList<>());
        if (convoy.isEmpty()) {
          writes.add(() -> send(write, convoy));
        }
        convoy.add(member);
      } else {
        others.add(() -> member.goesOnAfter(execution -> Optional.of(execution.report())));
      }
    }
    return Stream.concat(writes.stream(), others.stream()).toList();
  }

  private void run(List<Runnable> lanes) {
    if (lanes.size() == 1 || parent.onlyReplays()) {
      lanes.forEach(Runnable::run);
    } else {
      parent.run().concurrently(lanes);
    }
  }

  private void send(Action.Write<O> first, List<Member> writes) {
    try {
      // A node that is down takes long to give up on, so it is asked once for all.
      writes.get(0).execution().turn.check(first.chains());
    } catch (RuntimeException e) {
      writes.forEach(member -> member.goesOnAfter(execution -> execution.failWith(e)));
      return;
    }
    List<Member> todo =
        writes.stream().filter(member -> member.goesOnAfter(Execution::begin)).toList();
    while (!todo.isEmpty()) {
      Map<Member, Supplier<O>> outputs = sendOnce(first.newConvoy(), todo);
      todo =
          todo.stream()
              .filter(
                  member ->
                      member.goesOnAfter(
                          execution -> execution.land(requireNonNull(outputs.get(member)))))
              .toList();
      if (!todo.isEmpty() && !todo.get(0).execution().awaitRetry()) {
        RuntimeException interrupted = new UnrecoverableException("interrupted before a retry");
        todo.forEach(member -> member.goesOnAfter(execution -> execution.failWith(interrupted)));
        return;
      }
    }
  }

  private Map<Member, Supplier<O>> sendOnce(Action.Convoy convoy, List<Member> writes) {
    Map<Member, Supplier<O>> outputs = new HashMap<>();
    try {
      writes.forEach(member -> outputs.put(member, member.execution().join(convoy)));
      convoy.send();
    } catch (Error e) {
      // Each has to give up its place, or a second try would count as a further write.
      Supplier<O> none =
          () -> {
            throw e;
          };
      writes.forEach(member -> outputs.put(member, none));
    }
    return outputs;
  }
}

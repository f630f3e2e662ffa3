package dev.operationsgen.simulation.script;

import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.solana.UnsignedMessage;
import dev.operationsgen.simulation.script.Statement.Loop;
import dev.operationsgen.simulation.script.Statement.Pay;
import dev.operationsgen.simulation.script.Statement.Payee;
import dev.operationsgen.simulation.script.Statement.Try;
import dev.operationsgen.simulation.world.ModelChain.Transaction;
import dev.operationsgen.simulation.world.SolanaCoin;
import dev.operationsgen.simulation.world.World;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;

/**
 * Holds the chains against what the scripts' text means. It counts payments by the debt that they
 * settle, and knows nothing of journals.
 */
final class Ledger {
  private final World world;
  private final List<Map<Long, Integer>> owed = new ArrayList<>();
  private final Map<Long, Set<String>> forms = new HashMap<>();
  private final Map<Long, Set<String>> formsWithLeave = new HashMap<>();
  private List<PreparedWrite> prepared = List.of();

  Ledger(World world, List<List<Statement>> scripts) {
    this.world = world;
    scripts.forEach(script -> owed.add(count(script, true)));
  }

  /** What an earlier version of a script owed may have been paid, so it still counts. */
  void edited(int script, List<Statement> text) {
    count(text, true).forEach((debt, times) -> owed.get(script).merge(debt, times, Math::max));
  }

  /** Notes that a payment is asked for in some form: with an amount, in a place. */
  void asked(long debt, String form, boolean withLeave) {
    forms.computeIfAbsent(debt, unused -> new HashSet<>()).add(form);
    if (withLeave) {
      formsWithLeave.computeIfAbsent(debt, unused -> new HashSet<>()).add(form);
    }
  }

  /** Notes what a finished run hands to the multisig. */
  void proposed(List<PreparedWrite> writes) {
    prepared = writes;
  }

  void requireNothingTwice() {
    paid()
        .forEach(
            (debt, times) -> {
              if (times > allowed(debt)) {
                throw new Violation(
                    Violation.Kind.TWICE,
                    "debt " + debt + " was paid " + times + " times, not " + allowed(debt));
              }
            });
    for (int chain = 0; chain < World.CHAINS; chain++) {
      Set<Long> kinds = new HashSet<>();
      for (Transaction effect : world.chain(chain).effects()) {
        if (effect.isDeployment() && !kinds.add(effect.amount())) {
          throw new Violation(
              Violation.Kind.TWICE, "kind " + effect.amount() + " was deployed twice");
        }
      }
    }
  }

  /** Leave lets one changed form of a payment be made as well. An unchanged one gains nothing. */
  private int allowed(long debt) {
    int times = owed.stream().mapToInt(script -> script.getOrDefault(debt, 0)).sum();
    boolean changed = forms.getOrDefault(debt, Set.of()).size() > 1;
    return times * (1 + (changed ? formsWithLeave.getOrDefault(debt, Set.of()).size() : 0));
  }

  /** Requires that all has happened which finished scripts could not have gone past. */
  void requireDone(List<Statement> scripts) {
    Map<Long, Integer> paid = paid();
    count(scripts, false)
        .forEach(
            (debt, times) ->
                require(
                    paid.getOrDefault(debt, 0) >= times,
                    "debt "
                        + debt
                        + " was paid "
                        + paid.getOrDefault(debt, 0)
                        + " times, not "
                        + times));
  }

  void requirePaid(int chain, String hash, long payee, long amount) {
    require(
        world.chain(chain).effects().stream()
            .anyMatch(t -> t.hash().equals(hash) && t.payee() == payee && t.amount() == amount),
        "the payment to " + payee + " is not transaction " + hash);
  }

  void requireDeployed(int chain, int kind, String address) {
    long coin = Long.parseLong(address.substring(2));
    require(
        world.chain(chain).effects().stream()
            .anyMatch(t -> t.isDeployment() && t.created() == coin && t.amount() == kind),
        "kind " + kind + " is not at " + address);
  }

  private static void require(boolean happened, String otherwise) {
    if (!happened) {
      throw new Violation(Violation.Kind.REPORTED_BUT_NOT_DONE, otherwise);
    }
  }

  private Map<Long, Integer> paid() {
    Map<Long, Integer> paid = new HashMap<>();
    List<Transaction> all = new ArrayList<>();
    for (int chain = 0; chain < World.CHAINS; chain++) {
      all.addAll(world.chain(chain).effects());
    }
    prepared.stream()
        .filter(write -> write.to().startsWith("0x"))
        .forEach(write -> all.add(new Transaction("", 0, write.to(), write.data())));
    UnsignedMessage.of(prepared)
        .forEach(
            message ->
                message.instructions().forEach(each -> all.add(SolanaCoin.payment("", each))));
    all.stream()
        .filter(effect -> !effect.isDeployment())
        .forEach(effect -> paid.merge(Payee.debtOf(effect.payee()), 1, Integer::sum));
    return paid;
  }

  private static Map<Long, Integer> count(List<Statement> script, boolean withOptional) {
    Map<Long, Integer> debts = new HashMap<>();
    count(script, 0, withOptional, debt -> debts.merge(debt, 1, Integer::sum));
    return debts;
  }

  private static void count(
      List<Statement> script, int item, boolean withOptional, LongConsumer debts) {
    for (Statement statement : script) {
      if (statement instanceof Pay pay) {
        debts.accept(pay.payee().debt(item));
      } else if (statement instanceof Try tried) {
        if (withOptional || tried.body().size() == 2) {
          count(tried.body().subList(0, 1), item, withOptional, debts);
        }
      } else if (statement instanceof Loop loop) {
        for (int turn = 1; turn <= loop.items() && (withOptional || !loop.carriesOn()); turn++) {
          count(loop.body(), loop.item(item, turn), withOptional, debts);
        }
      } else {
        count(statement.body(), item, withOptional, debts);
      }
    }
  }
}

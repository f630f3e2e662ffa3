package dev.operationsgen.simulation.script;

import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.Report;
import dev.operationsgen.runtime.RetryPolicy;
import dev.operationsgen.runtime.Sequence;
import dev.operationsgen.runtime.Step;
import dev.operationsgen.runtime.StepsFailedException;
import dev.operationsgen.runtime.deployment.Environment;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.DeployCall;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.RevertException;
import dev.operationsgen.runtime.evm.WriteCall;
import dev.operationsgen.runtime.internal.engine.Run;
import dev.operationsgen.runtime.solana.InstructionCall;
import dev.operationsgen.runtime.solana.ProgramException;
import dev.operationsgen.runtime.solana.SolanaChain;
import dev.operationsgen.simulation.script.Statement.Again;
import dev.operationsgen.simulation.script.Statement.Deploy;
import dev.operationsgen.simulation.script.Statement.Flake;
import dev.operationsgen.simulation.script.Statement.Loop;
import dev.operationsgen.simulation.script.Statement.Pay;
import dev.operationsgen.simulation.script.Statement.Seq;
import dev.operationsgen.simulation.script.Statement.Style;
import dev.operationsgen.simulation.script.Statement.Try;
import dev.operationsgen.simulation.world.Coin;
import dev.operationsgen.simulation.world.SolanaCoin;
import dev.operationsgen.simulation.world.World;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Runs a script once, through the runtime's public API. */
final class Interpreter {
  /**
   * Where a statement stands.
   *
   * @param path the sequences around it, with their inputs
   */
  private record Context(Bundle bundle, int item, String path, boolean leave) {}

  private final World world;
  private final Ledger ledger;
  private final User user;
  private final List<Chain> chains;
  private final Random random;
  private final long noise;
  private final boolean flaky;
  private Environment environment;

  Interpreter(World world, Ledger ledger, User user, List<Chain> chains, long seed, boolean flaky) {
    this.world = world;
    this.ledger = ledger;
    this.user = user;
    this.chains = chains;
    this.random = new Random(seed);
    this.noise = seed;
    this.flaky = flaky;
  }

  void run(List<Statement> script, Bundle bundle) {
    Run.of(bundle).useThreads(tasks -> Scheduler.run(random, 2, tasks));
    run(script, new Context(bundle, 0, "", false));
  }

  void run(List<Statement> script, Environment own) {
    environment = own;
    run(script, own.bundle());
  }

  private void run(List<Statement> script, Context at) {
    for (Statement statement : script) {
      world.boundary("script");
      if (statement instanceof Pay pay) {
        execute(payment(pay, at), at);
      } else if (statement instanceof Statement.Together together) {
        together(together, at);
      } else if (statement instanceof Deploy deploy) {
        deploy(deploy);
      } else if (statement instanceof Flake) {
        flake();
      } else if (statement instanceof Seq seq) {
        RetryPolicy retry = new RetryPolicy(seq.attempts(), Duration.ZERO, Duration.ZERO);
        execute(seq, at, sequence(seq, at), ExecuteOptions.defaults().withRetry(retry));
      } else if (statement instanceof Try tried) {
        attempt(tried, at);
      } else if (statement instanceof Again again) {
        orElse(() -> run(again.body(), at), any -> true, () -> run(again.body(), at));
      } else if (statement instanceof Loop loop) {
        loop(loop, at);
      } else {
        Scheduler.run(random, 1, List.of(() -> run(statement.body(), at)));
      }
    }
  }

  /** A step, and what holds its output against the chain. */
  private record Checked<O>(Statement statement, Step<O> step, Consumer<O> check) {}

  private <O> void execute(Checked<O> checked, Context at) {
    checked
        .check()
        .accept(
            execute(checked.statement(), at, checked.step(), ExecuteOptions.defaults()).output());
  }

  @SuppressWarnings("unchecked") // The steps of a list have outputs of two types.
  private void together(Statement.Together together, Context outer) {
    boolean leave = outer.leave() || together.body().stream().anyMatch(user::hasGivenLeave);
    Context at = new Context(outer.bundle(), outer.item(), outer.path(), leave);
    List<Checked<Object>> members = new ArrayList<>();
    ExecuteOptions options = ExecuteOptions.defaults();
    for (Statement member : together.body()) {
      Checked<?> checked =
          member instanceof Pay pay
              ? payment(pay, at)
              : new Checked<>(member, sequence((Seq) member, at), none -> {});
      members.add((Checked<Object>) checked);
      options = user.options(member, options);
    }
    Collections.shuffle(members, random);
    try {
      List<Report<Object>> reports =
          at.bundle().executeAll(members.stream().map(Checked::step).toList(), options);
      IntStream.range(0, members.size())
          .forEach(i -> members.get(i).check().accept(reports.get(i).output()));
    } catch (StepsFailedException e) {
      e.finished().forEach((i, report) -> members.get(i).check().accept(report.output()));
      e.failures().forEach((i, failure) -> user.sawFailure(members.get(i).statement(), failure));
      throw (RuntimeException) e.getCause();
    }
  }

  private Checked<?> payment(Pay pay, Context at) {
    long payee = pay.payee().number(at.item());
    long debt = pay.payee().debt(at.item());
    if (chains.get(pay.chain()) instanceof SolanaChain solana) {
      SolanaCoin coin = new SolanaCoin(solana, pay.coin());
      long amount = amountOf(pay, at, coin.price(debt), coin.price(debt)::call);
      InstructionCall<Void> call =
          switch (pay.way()) {
            case PAY -> coin.pay(payee, amount);
            case CREDIT -> coin.credit(payee, amount);
            case GRANT -> coin.grant(payee, amount);
          };
      return new Checked<>(
          pay,
          call,
          output ->
              output
                  .receipt()
                  .ifPresent(
                      receipt ->
                          ledger.requirePaid(pay.chain(), receipt.signature(), payee, amount)));
    }
    Coin coin = new Coin((EvmChain) chains.get(pay.chain()), pay.coin());
    long amount = amountOf(pay, at, coin.price(debt), coin.price(debt)::call);
    WriteCall<Void> call =
        switch (pay.way()) {
          case PAY -> coin.pay(payee, amount);
          case CREDIT -> coin.credit(payee, amount);
          case GRANT -> coin.grant(payee, amount);
        };
    return new Checked<>(
        pay,
        call,
        output ->
            output
                .receipt()
                .ifPresent(
                    receipt ->
                        ledger.requirePaid(
                            pay.chain(), receipt.transactionHash().toHex(), payee, amount)));
  }

  /** Works a payment's amount out, and tells the ledger that it is asked for. */
  private long amountOf(
      Pay pay, Context at, Step<BigInteger> price, Supplier<BigInteger> livePrice) {
    long debt = pay.payee().debt(at.item());
    long amount =
        pay.amount()
            + switch (pay.source()) {
              case FIXED -> 0;
              case READ -> execute(pay, at, price, ExecuteOptions.defaults()).output().longValue();
              case REMEMBERED -> remember(at, "for " + debt, random.nextInt(1_000_000));
              case LIVE -> livePrice.get().longValue();
            };
    ledger.asked(
        debt,
        at.path() + pay + (pay.source() == Statement.Amount.LIVE ? amount : ""),
        at.leave() || user.hasGivenLeave(pay));
    return amount;
  }

  private static int remember(Context at, String key, int value) {
    return Scheduler.withoutGivingWay(() -> at.bundle().remember(key, Integer.class, () -> value));
  }

  private void deploy(Deploy deploy) {
    int chain = chains.get(deploy.chain()) instanceof EvmChain ? deploy.chain() : 1;
    DeployCall<?> call =
        Coin.deploy((EvmChain) chains.get(chain), deploy.kind()).withQualifier("k" + deploy.kind());
    String address = Scheduler.withoutGivingWay(() -> environment.deployIfAbsent(call)).address();
    ledger.requireDeployed(chain, deploy.kind(), address);
  }

  private void flake() {
    if (flaky && random.nextBoolean()) {
      throw random.nextBoolean()
          ? new IllegalStateException("a check failed")
          : new UncheckedIOException("a file is busy", new IOException());
    }
  }

  private void attempt(Try tried, Context at) {
    orElse(
        () -> run(tried.body().subList(0, 1), at),
        failure ->
            !tried.revertsOnly()
                || failure instanceof RevertException
                || failure instanceof ProgramException,
        () -> run(tried.body().subList(1, tried.body().size()), at));
  }

  private static void orElse(Runnable first, Predicate<RuntimeException> caught, Runnable second) {
    try {
      first.run();
    } catch (RuntimeException e) {
      if (!caught.test(e)) {
        throw e;
      }
      second.run();
    }
  }

  private Step<Void> sequence(Seq seq, Context at) {
    String path = at.path() + seq.id() + "(" + seq.input() + ")";
    return step(seq, List.of(seq.input(), at.item()), seq.noisy() ? noise : 0, at.item(), path, at);
  }

  private void loop(Loop loop, Context at) {
    List<Runnable> turns = new ArrayList<>();
    IntStream.rangeClosed(1, loop.items())
        .mapToObj(turn -> (Runnable) () -> turn(loop, loop.item(at.item(), turn), at))
        .map(turn -> loop.carriesOn() ? (Runnable) () -> orElse(turn, any -> true, () -> {}) : turn)
        .forEach(turns::add);
    if (loop.shuffled()) {
      Collections.shuffle(turns, random);
    }
    if (loop.threads() > 1) {
      Scheduler.run(random, loop.threads(), turns);
    } else {
      turns.forEach(Runnable::run);
    }
  }

  private void turn(Loop loop, int item, Context at) {
    Style style = loop.style();
    if (style == Style.INLINE) {
      run(loop.body(), new Context(at.bundle(), item, at.path(), at.leave()));
      return;
    }
    Object captured =
        switch (style) {
          case CAPTURED_ADDRESS -> Coin.address(item);
          case CAPTURED_INDEX -> item;
          case CAPTURED_ARRAY -> new Address[] {Coin.address(item)};
          default -> "";
        };
    Object input = style == Style.INPUT || style == Style.KEY ? item : at.item();
    execute(
        loop,
        at,
        step(loop, input, captured, item, at.path(), at),
        ExecuteOptions.defaults().withIdempotencyKey(style == Style.KEY ? "item " + item : ""));
  }

  /** Returns a sequence in whose handler the runtime can see one value, and none of the rest. */
  private Step<Void> step(
      Statement block, Object input, Object captured, int item, String path, Context at) {
    Consumer<Bundle> body =
        bundle -> {
          run(
              block.body(),
              new Context(bundle, item, path, at.leave() || user.hasGivenLeave(block)));
          user.sawFinish(block);
        };
    Consumer<Bundle> hidden = body.andThen(bundle -> {});
    return Sequence.<String, Object, Void>of(
            "block-" + block.id(),
            "1.0.0",
            "",
            Void.class,
            (bundle, none, given) -> {
              if (captured != null) {
                hidden.accept(bundle);
              }
              return null;
            })
        .bind("", input);
  }

  private <O> Report<O> execute(
      Statement statement, Context at, Step<O> step, ExecuteOptions options) {
    try {
      return at.bundle().execute(step, user.options(statement, options));
    } catch (RuntimeException e) {
      user.sawFailure(statement, e);
      throw e;
    }
  }
}

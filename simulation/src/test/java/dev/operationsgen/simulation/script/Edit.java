package dev.operationsgen.simulation.script;

import dev.operationsgen.simulation.script.Statement.Pay;
import dev.operationsgen.simulation.script.Statement.Payee;
import dev.operationsgen.simulation.script.Statement.Seq;
import java.util.List;

/**
 * A change to one statement between two runs.
 *
 * @param newId for the statement that it adds
 */
record Edit(Kind kind, int target, int newId) {
  enum Kind {
    AMOUNT,
    PAYEE,
    COIN,
    INSERT_BEFORE,
    REMOVE,
    MOVE_INTO_SEQUENCE,
    SEQUENCE_INPUT
  }

  List<Statement> applyTo(List<Statement> script) {
    return Statement.replace(script, target, this::change);
  }

  private List<Statement> change(Statement old) {
    if (old instanceof Seq seq) {
      return List.of(new Seq(seq.id(), seq.input() + 1, seq.attempts(), seq.noisy(), seq.body()));
    }
    Pay pay = (Pay) old;
    Payee payee = pay.payee();
    return switch (kind) {
      case AMOUNT -> List.of(copy(pay, pay.id(), pay.coin(), payee, pay.amount() + 1));
      case PAYEE ->
          List.of(
              copy(
                  pay,
                  pay.id(),
                  pay.coin(),
                  new Payee(payee.debt(), payee.perItem(), true),
                  pay.amount()));
      case COIN -> List.of(copy(pay, pay.id(), pay.coin() + 2, payee, pay.amount()));
      case INSERT_BEFORE ->
          List.of(
              copy(
                  pay,
                  newId,
                  pay.coin(),
                  new Payee(newId, payee.perItem(), false),
                  pay.amount() + newId % 2),
              pay);
      case REMOVE -> List.of();
      case MOVE_INTO_SEQUENCE, SEQUENCE_INPUT -> List.of(new Seq(newId, 0, 1, false, List.of(pay)));
    };
  }

  private static Pay copy(Pay pay, int id, int coin, Payee payee, long amount) {
    return new Pay(id, pay.chain(), coin, pay.way(), payee, pay.source(), amount);
  }
}

package dev.operationsgen.runtime;

import dev.operationsgen.runtime.internal.engine.Action;
import dev.operationsgen.runtime.internal.engine.Request;
import dev.operationsgen.runtime.internal.engine.Scope;
import dev.operationsgen.runtime.internal.journal.JournalRecord;
import dev.operationsgen.runtime.internal.journal.StepKeys;
import dev.operationsgen.runtime.internal.journal.Traits;

/** A step as a script asks for it, before it has claimed its place in the journal. */
record Asked<O>(Step<O> step, Action<O> action, ExecuteOptions options, Request request) {
  static <O> Asked<O> of(Scope parent, Step<O> step, ExecuteOptions options, boolean counted) {
    Action<O> action = Action.of(step);
    return new Asked<>(step, action, options, request(parent, step, action, options, counted));
  }

  private static <O> Request request(
      Scope parent, Step<O> step, Action<O> action, ExecuteOptions options, boolean counted) {
    String id = step.definition().id();
    String name = StepKeys.name(action.identity(), options.idempotencyKey);
    String captures = null;
    JournalRecord.Write write = null;
    if (action instanceof Action.Handled<O> handled) {
      name = StepKeys.label(id, options.idempotencyKey) + "." + name;
      captures = handled.captures();
    } else if (action instanceof Action.Write<O> sent) {
      if (parent.run().isReadOnly()) {
        throw new IllegalStateException(
            id
                + " was not sent: this environment is for reading. Write in a changeset, with"
                + " StoredEnvironment.apply.");
      }
      Traits traits = Traits.of(id, action.input());
      write = new JournalRecord.Write(sent.chain().selector(), sent.summary(), traits, null);
    }
    String withoutKey =
        options.idempotencyKey.isEmpty() ? null : StepKeys.name(action.identity(), "");
    return new Request(
        parent,
        id,
        name,
        action instanceof Action.OnChain<O> onChain ? onChain.chain().selector() : null,
        captures,
        write,
        options.forced,
        options.divergenceAllowed,
        options.anew,
        withoutKey,
        counted);
  }
}

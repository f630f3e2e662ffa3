package dev.operationsgen.runtime.deployment.internal.run;

import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.solana.internal.send.Trace;
import java.util.Optional;

/** A Solana write that a step has made. Without a transaction, it was prepared. */
public record SeenOnSolana(ChainEntry chain, String call, Optional<Trace> transaction) {}

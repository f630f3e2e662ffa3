package dev.operationsgen.runtime.solana.internal.send;

import dev.operationsgen.runtime.internal.engine.WriteLog;
import dev.operationsgen.runtime.solana.Instruction;
import dev.operationsgen.runtime.solana.Keypair;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * One write to make.
 *
 * @param name such as {@code Gateway.deposit}
 * @param instructions is asked each time before it is signed, and gives none if nothing is to be
 *     sent
 * @param signers the payer first
 * @param failure puts a simulation's or a transaction's error into words
 */
public record Order(
    String name,
    Supplier<List<Instruction>> instructions,
    List<Keypair> signers,
    Settings settings,
    WriteLog log,
    Function<Trace, RuntimeException> failure) {}

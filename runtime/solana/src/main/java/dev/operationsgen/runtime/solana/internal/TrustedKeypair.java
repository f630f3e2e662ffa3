package dev.operationsgen.runtime.solana.internal;

import dev.operationsgen.runtime.solana.Keypair;

/** A keypair whose signatures need no check. */
public interface TrustedKeypair extends Keypair {}

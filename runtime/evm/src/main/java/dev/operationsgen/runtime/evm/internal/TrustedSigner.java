package dev.operationsgen.runtime.evm.internal;

import dev.operationsgen.runtime.evm.Signer;

/** A signer that has checked its own signatures, which takes as long as making them. */
public interface TrustedSigner extends Signer {}

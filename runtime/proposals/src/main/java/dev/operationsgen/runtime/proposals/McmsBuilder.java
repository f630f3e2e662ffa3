package dev.operationsgen.runtime.proposals;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.ExecuteOptions;
import dev.operationsgen.runtime.JournalException;
import dev.operationsgen.runtime.PreparedWrite;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EvmChain;
import dev.operationsgen.runtime.evm.internal.DerivedSelectors;
import dev.operationsgen.runtime.internal.Warnings;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gathers an MCMS proposal: a multisig for each chain, and the calls.
 *
 * @param <P> the kind of proposal
 */
public final class McmsBuilder<P extends McmsProposal> {
  private static final Logger LOG = LoggerFactory.getLogger(McmsBuilder.class);

  private final Class<P> type;
  private final TimelockProposal.@Nullable Action action;
  private final Duration delay;
  private final Map<ChainSelector, EvmChain> chains = new TreeMap<>();
  private final Map<ChainSelector, Address> multisigs = new TreeMap<>();
  private final Map<ChainSelector, Address> timelocks = new TreeMap<>();
  private final List<Batch> batches = new ArrayList<>();
  private final List<McmsProposal> queuedBefore = new ArrayList<>();
  private final Set<Instant> takenExpiries = new HashSet<>();
  private String description = "";
  private boolean overridePreviousRoot;
  private @Nullable Instant validUntil;
  private @Nullable Bytes salt;

  McmsBuilder(Class<P> type, TimelockProposal.@Nullable Action action, Duration delay) {
    this.type = type;
    this.action = action;
    this.delay = delay;
  }

  /**
   * Names a chain's multisig, for a proposal without a timelock. A chain that gets no calls is left
   * out.
   */
  public McmsBuilder<P> chain(EvmChain chain, Address multisig) {
    if (action != null) {
      throw new IllegalStateException("a timelock proposal needs chain(chain, multisig, timelock)");
    }
    return add(chain, multisig);
  }

  /** Names a chain's multisig and timelock. A chain that gets no calls is left out. */
  public McmsBuilder<P> chain(EvmChain chain, Address multisig, Address timelock) {
    requireTimelock("a timelock");
    add(chain, multisig);
    timelocks.put(chain.selector(), requireNonNull(timelock, "timelock"));
    return this;
  }

  private McmsBuilder<P> add(EvmChain chain, Address multisig) {
    if (chain.selector().equals(DerivedSelectors.of(chain.chainId()))) {
      throw new IllegalArgumentException(
          "an MCMS file names a chain by its real selector, and that of "
              + chain
              + " is only derived from its id. Take the real one from smartcontractkit/chain-selectors,"
              + " and give it to EvmChain.builder().selector(...) or as 'selector' in environment.yaml.");
    }
    if (chains.putIfAbsent(chain.selector(), chain) != null) {
      throw new IllegalArgumentException(
          "a proposal has one multisig per chain, and " + chain + " has been named");
    }
    multisigs.put(chain.selector(), requireNonNull(multisig, "multisig"));
    return this;
  }

  /** Adds writes from {@link Bundle#prepared()}, as one batch per chain. */
  public McmsBuilder<P> writes(List<PreparedWrite> writes) {
    batches.addAll(Batch.of(writes));
    return this;
  }

  /** Adds a batch. */
  public McmsBuilder<P> batch(Batch batch) {
    batches.add(requireNonNull(batch, "batch"));
    return this;
  }

  /** Sets the text for signers. */
  public McmsBuilder<P> description(String text) {
    description = requireNonNull(text, "description");
    return this;
  }

  /**
   * Sets the expiry. The default is 72 hours from now, or from the latest block if that is later.
   */
  public McmsBuilder<P> validUntil(Instant time) {
    validUntil = requireNonNull(time, "validUntil");
    return this;
  }

  /** Sets the 32 bytes that make the batches' ids unique. The default is random. */
  public McmsBuilder<P> salt(Bytes word) {
    requireTimelock("a salt");
    salt = MultisigAbi.WORD.encode(word);
    return this;
  }

  /**
   * Lets the root replace one whose operations have not all run, which then never will. Where that
   * one has expired, this is the default.
   */
  public McmsBuilder<P> overridePreviousRoot() {
    overridePreviousRoot = true;
    return this;
  }

  /** Queues this proposal behind one that is not executed yet, wherever they share a multisig. */
  public McmsBuilder<P> after(McmsProposal earlier) {
    queuedBefore.add(requireNonNull(earlier, "earlier"));
    return this;
  }

  /**
   * Asks each multisig for its operation count, and records the proposal. A rerun of the script
   * gets the recorded one, with its salt, expiry and root.
   *
   * @throws JournalException if the recorded one has other calls, addresses or delay
   */
  public P build(Bundle bundle) {
    return build(bundle, ExecuteOptions.defaults());
  }

  /**
   * Like {@link #build(Bundle)}. An idempotency key gives a new proposal. For one that has expired,
   * use {@link McmsProposal#renew}.
   */
  public P build(Bundle bundle, ExecuteOptions options) {
    Set<ChainSelector> used = new TreeSet<>(batches.stream().map(Batch::chainSelector).toList());
    if (used.isEmpty()) {
      throw new IllegalStateException(
          "a proposal needs at least one call; build one only if bundle.prepared() has any");
    }
    List<Object> effect = new ArrayList<>(List.of(delay.toSeconds(), overridePreviousRoot));
    for (ChainSelector chain : used) {
      if (!chains.containsKey(chain)) {
        throw new IllegalStateException(
            "there are calls for chain " + chain + "; name its multisig with chain(...)");
      }
      effect.add(Arrays.asList(multisigs.get(chain), timelocks.get(chain)));
    }
    batches.forEach(batch -> effect.add(List.of(batch.chainSelector(), batch.transactions())));
    queuedBefore.forEach(earlier -> effect.add(earlier.root()));
    if (action == TimelockProposal.Action.CANCEL) {
      effect.add(String.valueOf(salt));
    }
    String kind = action == null ? "mcms" : action.name().toLowerCase(Locale.ROOT);
    P proposal =
        type.cast(Recording.once(bundle, options, kind, description, effect, () -> make(used)));
    Recording.warnIfChanged(
        "expiry",
        validUntil == null ? null : validUntil.getEpochSecond(),
        proposal.validUntil().getEpochSecond());
    if (proposal instanceof TimelockProposal timelocked) {
      Recording.warnIfChanged("salt", salt, timelocked.salt());
    }
    if (proposal.validUntil().isBefore(Instant.now())) {
      Warnings.warn(
          LOG,
          "the proposal with root "
              + proposal.root()
              + " expired at "
              + proposal.validUntil()
              + "; renew(bundle, chains) gives a new one for the calls that have not run");
    }
    return proposal;
  }

  /** A multisig never takes a root a second time with the same expiry. */
  void differFrom(McmsProposal earlier) {
    takenExpiries.add(earlier.validUntil());
  }

  private Instant defaultExpiry(Instant now) {
    Instant expiry = Instant.ofEpochSecond(now.getEpochSecond()).plus(Duration.ofDays(3));
    while (takenExpiries.contains(expiry)) {
      expiry = expiry.plusSeconds(1);
    }
    return expiry;
  }

  private McmsProposal make(Set<ChainSelector> used) {
    Map<ChainSelector, McmsFile.Multisig> metadata = new TreeMap<>();
    Map<ChainSelector, Long> chainIds = new TreeMap<>();
    List<Instant> clocks = new ArrayList<>(List.of(Instant.now()));
    boolean overrides = overridePreviousRoot;
    for (ChainSelector selector : used) {
      EvmChain chain = requireNonNull(chains.get(selector));
      Address multisig = requireNonNull(multisigs.get(selector));
      metadata.put(selector, new McmsFile.Multisig(multisig, startingOpCount(chain, multisig)));
      chainIds.put(selector, chain.chainId());
      clocks.add(chain.blockTime());
      overrides |= MultisigAbi.isBlockedByAnExpiredRoot(chain, multisig);
    }
    Instant expiry = validUntil != null ? validUntil : defaultExpiry(Collections.max(clocks));
    ObjectNode head =
        McmsJson.head(
            action == null ? McmsFile.PLAIN : McmsFile.TIMELOCKED,
            expiry.getEpochSecond(),
            overrides,
            metadata,
            description);
    if (action == null) {
      return McmsProposal.of(McmsFile.parse(McmsJson.plain(head, batches)), chainIds);
    }
    Map<ChainSelector, Address> addresses = new TreeMap<>(timelocks);
    addresses.keySet().retainAll(used);
    McmsFile.Timelock timelock =
        new McmsFile.Timelock(action, delay, addresses, salt != null ? salt : randomSalt());
    return McmsProposal.of(McmsFile.parse(McmsJson.timelocked(head, timelock, batches)), chainIds);
  }

  private long startingOpCount(EvmChain chain, Address multisig) {
    long count = MultisigAbi.opCount(MultisigAbi.CONTRACT.at(chain, multisig));
    for (McmsProposal earlier : queuedBefore) {
      MultisigAbi.Metadata shared = earlier.commitment().metadata.get(chain.selector());
      if (shared != null && shared.multiSig().equals(multisig)) {
        count = Math.max(count, shared.postOpCount());
      }
    }
    return count;
  }

  static Bytes randomSalt() {
    byte[] random = new byte[32];
    new SecureRandom().nextBytes(random);
    return Bytes.of(random);
  }

  private void requireTimelock(String what) {
    if (action == null) {
      throw new IllegalStateException("only a TimelockProposal has " + what);
    }
  }
}

package dev.operationsgen.runtime.evm;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Bundle;
import dev.operationsgen.runtime.Chain;
import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.OutcomeUnknownException;
import dev.operationsgen.runtime.evm.internal.DerivedSelectors;
import dev.operationsgen.runtime.evm.internal.Erc1967;
import dev.operationsgen.runtime.evm.internal.rpc.Answer;
import dev.operationsgen.runtime.evm.internal.rpc.ChainIdentity;
import dev.operationsgen.runtime.evm.internal.rpc.Eth;
import dev.operationsgen.runtime.evm.internal.rpc.HttpTransport;
import dev.operationsgen.runtime.evm.internal.rpc.Json;
import dev.operationsgen.runtime.evm.internal.rpc.Message;
import dev.operationsgen.runtime.evm.internal.rpc.Mined;
import dev.operationsgen.runtime.evm.internal.rpc.Node;
import dev.operationsgen.runtime.evm.internal.rpc.Query;
import dev.operationsgen.runtime.evm.internal.rpc.Questions;
import dev.operationsgen.runtime.evm.internal.rpc.Rpc;
import dev.operationsgen.runtime.evm.internal.rpc.ServiceTransport;
import dev.operationsgen.runtime.evm.internal.rpc.Transport;
import dev.operationsgen.runtime.evm.internal.send.Connection;
import dev.operationsgen.runtime.evm.internal.send.Intent;
import dev.operationsgen.runtime.evm.internal.send.Order;
import dev.operationsgen.runtime.evm.internal.send.SendSettings;
import dev.operationsgen.runtime.evm.internal.send.Sender;
import dev.operationsgen.runtime.evm.internal.send.TransactionSigning;
import dev.operationsgen.runtime.internal.Deadline;
import dev.operationsgen.runtime.internal.engine.NoLog;
import dev.operationsgen.runtime.internal.engine.Run;
import dev.operationsgen.runtime.internal.engine.Scope;
import dev.operationsgen.runtime.internal.engine.WriteLog;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.web3j.protocol.Web3jService;

/**
 * A connection to an EVM chain. Without a signer it can only read. It is safe for several threads,
 * and starts none that would keep a program from exiting.
 */
public final class EvmChain extends Connection implements Chain {
  /** How long a node may lag behind what it, or its neighbour behind a load balancer, has shown. */
  private static final Duration LAG = Duration.ofSeconds(20);

  private static final Duration BRIEF_LAG = Duration.ofMillis(500);

  final Node node;
  private final Rpc rpc;
  private final ChainSelector selector;
  private final @Nullable Sender sender;
  private final SendOptions options;

  /** The chain of which this is a fork for a plan. */
  private final @Nullable EvmChain original;

  private final Map<Address, Long> deployedIn;

  private EvmChain(
      Rpc rpc,
      ChainSelector selector,
      @Nullable Signer signer,
      SendOptions options,
      @Nullable EvmChain original) {
    this.rpc = rpc;
    this.node = new Node(rpc);
    this.selector = selector;
    this.sender = signer == null ? null : new Sender(node, signer);
    this.options = options;
    this.original = original;
    this.deployedIn = new ConcurrentHashMap<>();
  }

  private EvmChain(EvmChain same, Address multisig) {
    super(same, multisig);
    this.rpc = same.rpc;
    this.node = same.node;
    this.selector = same.selector;
    this.sender = same.sender;
    this.options = same.options;
    this.original = same.original;
    this.deployedIn = same.deployedIn;
  }

  /** Connects to an HTTP or HTTPS URL, to read only. */
  public static EvmChain connect(String rpcUrl) {
    return builder().url(rpcUrl).connect();
  }

  /** Connects to an HTTP or HTTPS URL. */
  public static EvmChain connect(String rpcUrl, Signer signer) {
    return builder().url(rpcUrl).signer(signer).connect();
  }

  /** Connects through a web3j service, to read only. Closing the chain leaves the service open. */
  public static EvmChain connect(Web3jService service) {
    return builder().service(service).connect();
  }

  /** Connects through a web3j service. Closing the chain leaves the service open. */
  public static EvmChain connect(Web3jService service, Signer signer) {
    return builder().service(service).signer(signer).connect();
  }

  /** Starts a connection with several nodes, its own selector, or options. */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  public ChainSelector selector() {
    return selector;
  }

  /** Returns the chain id that the node reports. */
  public long chainId() {
    return rpc.chainId();
  }

  /** Returns the deployer: the account that signs. */
  public Optional<Address> signerAddress() {
    return Optional.ofNullable(sender).map(Sender::address);
  }

  @Override
  public String account() {
    return signerAddress().map(Address::toString).orElse("");
  }

  /**
   * Returns this connection with the account that makes its prepared writes: a Safe, a timelock or
   * an MCMS multisig. {@code access: auto} needs it. Closing either connection closes both.
   */
  public EvmChain withMultisig(Address multisig) {
    return new EvmChain(this, requireNonNull(multisig, "multisig"));
  }

  /** Returns that account. The chains of an environment have their {@code multisig}. */
  public Optional<Address> multisig() {
    return askForMultisig();
  }

  /** Starts a transfer of ether to any account, which is a write like any other. */
  public WriteCall<Void> transfer(Address to, BigInteger wei) {
    return new WriteCall<>(
        Invocation.ofTransfer(this, to, wei),
        result -> AbiTuple.none().decodeFields(Bytes.EMPTY, 0, "a transfer"),
        SendOptions.defaults());
  }

  /** Returns what the ERC-1967 slot of a proxy holds, or nothing if it is no such proxy. */
  public Optional<Address> implementationOf(Address proxy) {
    return Erc1967.implementation(node, proxy);
  }

  /** Returns the number of the latest block. */
  public long blockNumber() {
    return node.head();
  }

  /** Returns the time of the latest block. */
  public Instant blockTime() {
    return node.ask(Eth.header(node.newest()))
        .require()
        .or(() -> node.ask(Eth.header(Eth.LATEST)).require())
        .orElseThrow(() -> new RpcException("the node has no latest block", null))
        .time();
  }

  /** Returns an account's balance in wei. */
  public BigInteger balanceOf(Address account) {
    return node.ask(Eth.balance(account, node.newest())).require();
  }

  /**
   * Makes many reads at one block, in as few requests as the node allows, and returns their results
   * in order. The first that fails throws what its {@code call()} would, with its index and its
   * arguments in the message.
   *
   * @throws IllegalArgumentException if one is on another chain
   */
  public <R> List<R> callAll(List<? extends ReadCall<R>> reads) {
    return ReadCall.callAll(this, reads);
  }

  /**
   * Sends any JSON-RPC request, once and without retries, and returns its result.
   *
   * @throws RpcException if there is no answer, or the answer is an error
   */
  public JsonNode request(String method, Object... params) {
    JsonNode result = rpc.request(method, Arrays.asList(params));
    node.horizon().noteRequest(method);
    return result;
  }

  /**
   * Outbids a pending transaction of the signer's with an empty one, and waits to see which is
   * mined.
   *
   * @return true if the transaction can no longer take effect, false if it did
   * @throws OutcomeUnknownException if neither is confirmed in time
   */
  public boolean cancel(String hash) {
    return requireSender().cancel(Bytes.fromHex(hash).toHex(), settings(options), NoLog.INSTANCE);
  }

  /**
   * Like {@link #cancel(String)}, for one of {@link Bundle#unresolved()}; the journal records it.
   */
  public boolean cancel(Bundle bundle, String hash) {
    String known = Bytes.fromHex(hash).toHex();
    WriteLog log = Run.of(bundle).openWrite(this, known);
    return requireSender().cancel(known, settings(options), log);
  }

  @Override
  public Map<String, String> fingerprint() {
    return new ChainIdentity(node).fingerprint();
  }

  @Override
  public Optional<String> differenceFrom(Map<String, String> fingerprint) {
    ChainIdentity identity = new ChainIdentity(node);
    return original != null && identity.isOfAnotherInstance(fingerprint)
        ? original.differenceFrom(fingerprint)
        : identity.differenceFrom(fingerprint);
  }

  @Override
  public void close() {
    rpc.close();
  }

  @Override
  public String toString() {
    return "chain " + selector + " (chain id " + chainId() + ")";
  }

  @Override
  protected Node node() {
    return node;
  }

  @Override
  protected EvmChain onFork(Transport fork, @Nullable Signer signer) {
    return new EvmChain(new Rpc(List.of(fork)), selector, signer, options, this);
  }

  Sender requireSender() {
    if (sender == null) {
      throw new IllegalStateException(this + " is read-only; connect with a Signer to write");
    }
    return sender;
  }

  static void requireNoRunningStep(Reverts call) {
    if (Scope.isInHandler()) {
      throw new IllegalStateException(
          call.callName()
              + ": send() inside a running step would be sent again by a retry or a rerun; use"
              + " bundle.execute(call)");
    }
  }

  void requireCode(Address address, String what, String block) {
    requireCode(node.questions(), address, what, block).run();
  }

  /** Adds the question to a batch, and returns what throws if there is none. */
  Runnable requireCode(Questions questions, Address address, String what, String block) {
    Query<Bytes> query = Eth.code(address, block);
    Answer<Bytes> first = questions.add(query);
    return () -> {
      // Our own contract is missing only from a node that lags, unless the block is an earlier one.
      boolean isOurs =
          deployedIn.containsKey(address)
              && (block.equals(Eth.LATEST) || Long.decode(block) >= deployedIn.get(address));
      if (first.require().size() == 0
          && !Deadline.after(isOurs ? LAG : BRIEF_LAG)
              .await(() -> node.ask(query).require().size() > 0)) {
        throw new NoCodeException(what, address, selector);
      }
    };
  }

  /** Stored in journals through its hash, so it may never change. */
  String identity(String kind, Message message) {
    return String.join(
        " ",
        kind,
        selector.toString(),
        String.valueOf(message.from()),
        String.valueOf(message.to()),
        message.value().toString(),
        message.data().toHex());
  }

  Order order(Intent intent, SendOptions overrides, WriteLog log, Order.Check check) {
    return new Order(intent.message(), settings(overrides), log, check, watch(intent));
  }

  private SendSettings settings(SendOptions overrides) {
    SendSettings settings = overrides.over(options).resolve();
    return original == null ? settings : settings.onFork();
  }

  int confirmations() {
    return settings(options).confirmations();
  }

  /** Follows another deployment's open transaction, and returns its receipt if it took effect. */
  Optional<Mined> settle(WriteLog log) {
    Message message = TransactionSigning.messageOf(log.open().get(0));
    return requireSender()
        .settle(settings(options), log)
        .map(mined -> mined.creating(Create2.addressMadeBy(message)))
        .map(this::noteCreated);
  }

  /** Waits until a contract that somebody else has made is as deep as our own would have to be. */
  void awaitConfirmedCode(Address address, SendOptions overrides) {
    SendSettings settings = settings(overrides);
    BooleanSupplier isConfirmed =
        () -> {
          long block = Math.max(0, node.head() - settings.confirmations() + 1);
          return node.ask(Eth.code(address, Json.hex(block))).require().size() > 0;
        };
    if (!Deadline.after(settings.timeout()).await(isConfirmed)) {
      throw new RpcException("the contract at " + address + " was not confirmed in time", null);
    }
  }

  Mined noteCreated(Mined mined) {
    if (mined.created() != null) {
      deployedIn.put(mined.created(), mined.blockNumber());
    }
    return mined;
  }

  /** Gathers what a connection needs. */
  public static final class Builder {
    private final List<Function<Duration, Transport>> nodes = new ArrayList<>();
    private @Nullable Signer signer;
    private @Nullable ChainSelector selector;
    private ChainSelectors selectors = ChainSelectors.builtIn();
    private SendOptions options = SendOptions.defaults();
    private Duration requestTimeout = Duration.ofSeconds(30);

    private Builder() {}

    /** Adds a node by its HTTP or HTTPS URL. When one fails, requests go to the next. */
    public Builder url(String rpcUrl) {
      nodes.add(timeout -> new HttpTransport(rpcUrl, timeout));
      return this;
    }

    /** Adds a node behind a web3j service, which stays the caller's to close. */
    public Builder service(Web3jService service) {
      requireNonNull(service, "service");
      nodes.add(timeout -> new ServiceTransport(service));
      return this;
    }

    /** Sets the key that sends. */
    public Builder signer(Signer deployer) {
      signer = requireNonNull(deployer, "signer");
      return this;
    }

    /**
     * Sets the selector. If the table knows it under another chain id, the node is refused. The
     * default is the table's, or else 18,000,000,000,000,000,000 plus the chain id.
     */
    public Builder selector(ChainSelector own) {
      selector = requireNonNull(own, "selector");
      return this;
    }

    /** Sets the table of selectors, in place of {@link ChainSelectors#builtIn()}. */
    public Builder selectors(ChainSelectors table) {
      selectors = requireNonNull(table, "selectors");
      return this;
    }

    /** Sets the options of every transaction on this chain. */
    public Builder options(SendOptions defaults) {
      options = requireNonNull(defaults, "options");
      return this;
    }

    /** Sets how long one request to a URL may take. The default is 30 seconds. */
    public Builder requestTimeout(Duration timeout) {
      requestTimeout = requireNonNull(timeout, "timeout");
      return this;
    }

    /**
     * Asks the nodes for their chain id.
     *
     * @throws RpcException if none answers, or they disagree
     * @throws IllegalArgumentException if the selector that was given is another chain id's
     */
    public EvmChain connect() {
      if (nodes.isEmpty()) {
        throw new IllegalStateException("name a node with url(...) or service(...)");
      }
      Rpc rpc = new Rpc(nodes.stream().map(node -> node.apply(requestTimeout)).toList());
      try {
        return new EvmChain(rpc, selectorOf(rpc.chainId()), signer, options, null);
      } catch (RuntimeException e) {
        rpc.close();
        throw e;
      }
    }

    private ChainSelector selectorOf(long chainId) {
      if (selector == null) {
        return selectors.selectorOf(chainId).orElseGet(() -> DerivedSelectors.of(chainId));
      }
      long expected = selectors.chainIdOf(selector).orElse(chainId);
      if (expected != chainId) {
        throw new IllegalArgumentException(
            "selector "
                + selector
                + " is chain id "
                + expected
                + ", but the node has chain id "
                + chainId);
      }
      return selector;
    }
  }
}

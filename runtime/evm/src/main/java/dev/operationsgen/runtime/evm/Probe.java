package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.evm.internal.abi.Encoder;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Creation code for {@code eth_call} that has a factory deploy a contract, and then asks that
 * contract questions. It needs nothing of the node but the EVM.
 */
final class Probe {
  private static final int GAS_PER_QUESTION = 100_000;

  /** Before the answers: whether the factory succeeded, and the size of the new code. */
  private static final int LEADING_WORDS = 2;

  private enum Op {
    MUL(0x02),
    EQ(0x14),
    AND(0x16),
    CALLVALUE(0x34),
    CODECOPY(0x39),
    EXTCODESIZE(0x3b),
    RETURNDATASIZE(0x3d),
    MLOAD(0x51),
    MSTORE(0x52),
    GAS(0x5a),
    PUSH3(0x62),
    PUSH20(0x73),
    CALL(0xf1),
    RETURN(0xf3),
    STATICCALL(0xfa);

    final int code;

    Op(int code) {
      this.code = code;
    }
  }

  /** Each answer is a word, and zero where the contract gave anything else. */
  record Findings(boolean hasCode, List<Bytes> answers) {}

  private final ByteArrayOutputStream program = new ByteArrayOutputStream();
  private final ByteArrayOutputStream data = new ByteArrayOutputStream();
  private final int dataStart;
  private final int results;

  private Probe(int dataStart, int questions) {
    this.dataStart = dataStart;
    this.results = (LEADING_WORDS + questions) * Encoder.WORD;
  }

  static Bytes code(Address factory, Bytes calldata, Address contract, List<Bytes> questions) {
    // Every push has one width, so a first pass gives the length of the program.
    int length =
        new Probe(0, questions.size()).write(factory, calldata, contract, questions).program.size();
    Probe probe = new Probe(length, questions.size()).write(factory, calldata, contract, questions);
    return Bytes.of(probe.program.toByteArray()).concat(Bytes.of(probe.data.toByteArray()));
  }

  /** Returns nothing if the factory has failed. */
  static Optional<Findings> read(Bytes result, int questions) {
    if (result.size() != (LEADING_WORDS + questions) * Encoder.WORD) {
      throw new RpcException("the node does not run creation code in eth_call", null);
    }
    List<Bytes> words =
        IntStream.range(0, LEADING_WORDS + questions)
            .mapToObj(i -> result.slice(i * Encoder.WORD, (i + 1) * Encoder.WORD))
            .toList();
    Bytes zero = Bytes.of(new byte[Encoder.WORD]);
    return words.get(0).equals(zero)
        ? Optional.empty()
        : Optional.of(
            new Findings(!words.get(1).equals(zero), words.subList(LEADING_WORDS, words.size())));
  }

  /** Memory holds the results, and behind them the calldata of the call that is being made. */
  private Probe write(Address factory, Bytes calldata, Address contract, List<Bytes> questions) {
    load(calldata).push(0, 0, calldata.size(), results).op(Op.CALLVALUE).push(factory);
    op(Op.GAS, Op.CALL).push(0).op(Op.MSTORE);
    push(contract).op(Op.EXTCODESIZE).push(Encoder.WORD).op(Op.MSTORE);
    int word = LEADING_WORDS * Encoder.WORD;
    for (Bytes question : questions) {
      load(question).push(Encoder.WORD, word, question.size(), results).push(contract);
      push(GAS_PER_QUESTION)
          .op(Op.STATICCALL, Op.RETURNDATASIZE)
          .push(Encoder.WORD)
          .op(Op.EQ, Op.AND);
      push(word).op(Op.MLOAD, Op.MUL).push(word).op(Op.MSTORE);
      word += Encoder.WORD;
    }
    return push(results, 0).op(Op.RETURN);
  }

  private Probe load(Bytes calldata) {
    push(calldata.size(), dataStart + data.size(), results).op(Op.CODECOPY);
    data.writeBytes(calldata.array());
    return this;
  }

  private Probe push(int... numbers) {
    for (int number : numbers) {
      op(Op.PUSH3).program.write(ByteBuffer.allocate(4).putInt(number).array(), 1, 3);
    }
    return this;
  }

  private Probe push(Address address) {
    op(Op.PUSH20).program.writeBytes(address.toBytes().array());
    return this;
  }

  private Probe op(Op... ops) {
    Stream.of(ops).forEach(op -> program.write(op.code));
    return this;
  }
}

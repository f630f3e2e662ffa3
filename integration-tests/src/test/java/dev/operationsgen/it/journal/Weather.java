package dev.operationsgen.it.journal;

import dev.operationsgen.it.support.FaultyProxy;
import dev.operationsgen.it.support.FaultyProxy.Call;
import dev.operationsgen.it.support.FaultyProxy.Reply;
import dev.operationsgen.it.support.Project;
import java.io.IOException;
import java.util.Random;

/**
 * Seeded faults of a bad network: lost requests, lost replies, rate limits, and a node that lags.
 */
final class Weather implements FaultyProxy.Rule {
  private final Random random;

  Weather(long seed) {
    random = new Random(seed);
  }

  @Override
  public Reply apply(Call call) throws Exception {
    return switch (random.nextInt(call.is("eth_sendRawTransaction") ? 10 : 40)) {
      case 0 -> Reply.DROP;
      case 1 -> call.forwardAndDrop();
      case 2 -> new Reply(429, "slow down");
      case 3 -> {
        Thread.sleep(random.nextInt(50));
        yield call.forward();
      }
      case 4, 5, 6, 7, 8 -> lagging(call);
      default -> call.forward();
    };
  }

  private static Reply lagging(Call call) throws IOException {
    if (call.is("eth_getTransactionReceipt") || call.is("eth_getTransactionByHash")) {
      return call.result("null");
    }
    if (call.is("eth_getTransactionCount") && call.param(1).asText().equals("pending")) {
      long count = Long.decode(Project.JSON.readTree(call.forward().body()).get("result").asText());
      return call.result("\"0x" + Long.toHexString(Math.max(0, count - 1)) + "\"");
    }
    return call.is("eth_getCode") ? call.result("\"0x\"") : call.forward();
  }
}

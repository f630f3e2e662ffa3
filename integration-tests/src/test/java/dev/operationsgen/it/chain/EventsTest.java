package dev.operationsgen.it.chain;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.it.support.OnAnvil;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.EventLog;
import dev.operationsgen.runtime.evm.EventQuery;
import dev.operationsgen.runtime.evm.Receipt;
import fixtures.v1_0_0.operations.token.Token;
import fixtures.v1_0_0.operations.vault.Vault;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Events in receipts and in queries. */
class EventsTest extends OnAnvil {
  @Test
  void anotherContractsLogWithTheSameTopicIsNotOurs() {
    Token token = Token.deploy(chain, "T", TEN).send();
    token.transfer(vault.address(), TEN).send();
    Receipt receipt = vault.pay(token.address(), BOB, TEN).send();

    assertThat(receipt.events(Vault.TRANSFER_EVENT))
        .containsExactly(new Vault.TransferEvent(vault.address(), BOB, big(1_010)));
    assertThat(receipt.events(Token.TRANSFER_EVENT, token.address()))
        .containsExactly(new Token.TransferEvent(vault.address(), BOB, TEN));
    assertThat(
            assertThrows(
                IllegalArgumentException.class, () -> receipt.events(Token.TRANSFER_EVENT)))
        .hasMessageThat()
        .contains("events(event, address)");
    assertThat(vault.events(Vault.TRANSFER_EVENT).list()).hasSize(1);
  }

  @Test
  void anEventOfAnotherClassIsReadFromTheCalledContractOnceThatIsNamed() {
    Token token = Token.deploy(chain, "T", TEN).send();
    Receipt receipt = token.transfer(BOB, TEN).send();

    assertThat(logOf(() -> assertThat(receipt.events(Vault.TRANSFER_EVENT)).isEmpty()))
        .contains("one of [" + token.address() + "], with events(event, address)");
    assertThat(receipt.events(Vault.TRANSFER_EVENT, token.address()))
        .containsExactly(new Vault.TransferEvent(OWNER, BOB, TEN));
  }

  @Test
  void indexedTextAndArraysAreHashes() {
    Receipt receipt = vault.label("blue", List.of(1, 2), -5).send();
    vault.label("red", List.of(1, 2), 5).send();
    Bytes blue = Bytes.utf8("blue").keccak256();
    Bytes pair = Bytes.fromHex("%064x%064x".formatted(1, 2)).keccak256();

    assertThat(receipt.events(Vault.LABELLED_EVENT))
        .containsExactly(new Vault.LabelledEvent(blue, pair, -5, "blue"));
    EventQuery<Vault.LabelledEvent> all = vault.events(Vault.LABELLED_EVENT);
    assertThat(all.where(Vault.LabelledEvent.LABEL, blue).list().get(0).log().transactionHash())
        .isEqualTo(receipt.transactionHash());
    assertThat(all.where(Vault.LabelledEvent.STEP, -5).list()).hasSize(1);
    assertThat(all.where(Vault.LabelledEvent.STEP, 5).where(Vault.LabelledEvent.LABEL, blue).list())
        .isEmpty();
    assertThat(all.whereAny(Vault.LabelledEvent.STEP, List.of(5, -5)).list()).hasSize(2);
    assertThat(all.whereAny(Vault.LabelledEvent.STEP, List.of()).list()).isEmpty();
  }

  @Test
  void anonymousEventsDecodeOnRequest() {
    Vault.ReceivedEvent expected = new Vault.ReceivedEvent(OWNER, TEN, Bytes.EMPTY);
    assertThat(vault.receive().withValue(TEN).send().events(Vault.RECEIVED_EVENT))
        .containsExactly(expected);
    assertThat(vault.setLimit(BOB, TEN).send().events(Vault.RECEIVED_EVENT)).isEmpty();
    assertThat(
            vault
                .events(Vault.RECEIVED_EVENT)
                .where(Vault.ReceivedEvent.FROM, OWNER)
                .list()
                .stream()
                .map(EventLog::event)
                .toList())
        .containsExactly(expected);
  }

  @Test
  void aConstructorsEventsAreInItsReceipt() {
    assertThat(Vault.deploy(chain, BOB).sendForReceipt().events(Vault.LIMIT_SET_EVENT))
        .containsExactly(new Vault.LimitSetEvent(BOB, BigInteger.ZERO));
  }
}

package dev.operationsgen.it.generator;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.operationsgen.runtime.evm.AbiDecodingException;
import dev.operationsgen.runtime.evm.Address;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.DecodedCall;
import fixtures.v1_0_0.operations.token.Token;
import fixtures.v1_0_0.operations.vault.Vault;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Generated records and functions with no chain at all. */
class GeneratedValuesTest {
  private static final String JSON =
      "{\"label\":\"a\",\"windows\":[{\"opens\":1,\"closes\":2}],\"price\":13479973333575319897333507543509815336818572211270286240551805124607,\"tag\":\"0xdeadbeef\",\"enabled\":true}";
  private static final Vault.Policy POLICY =
      new Vault.Policy(
          "a",
          List.of(new Vault.Window(1, 2)),
          BigInteger.TWO.pow(223).subtract(BigInteger.ONE),
          Bytes.fromHex("0xdeadbeef"),
          true);

  @Test
  void aBadValueIsRejectedWithItsPath() {
    assertThat(rejection(POLICY.toBuilder().price(BigInteger.valueOf(-1)).build()))
        .isEqualTo("updates[2].price: -1 is outside uint224");
    assertThat(rejection(POLICY.toBuilder().tag(Bytes.EMPTY).build()))
        .isEqualTo("updates[2].tag: bytes4 needs 4 bytes, not 0");
    assertThat(
            rejection(POLICY.toBuilder().windows(List.of(new Vault.Window(0, 1L << 32))).build()))
        .isEqualTo("updates[2].windows[0].closes: 4294967296 is outside uint32");
    assertThat(rejection(POLICY.toBuilder().label("\ud800").build()))
        .startsWith("updates[2].label: the text holds half a surrogate pair");
    assertThat(rejection(new Vault.Policy("", null, BigInteger.ONE, Bytes.EMPTY, true)))
        .isEqualTo("updates[2].windows: null is not a value of tuple[]");
    assertThat(rejection(null)).isEqualTo("updates[2]: null is not a value of tuple");
    assertThat(
            assertThrows(
                IllegalArgumentException.class,
                () -> Vault.LABEL.encodeCall(new Vault.LabelArgs("", List.of(1), 0))))
        .hasMessageThat()
        .isEqualTo("pair: the array needs 2 elements, not 1");
  }

  @Test
  void recordsAreImmutable() {
    List<Vault.Window> windows = new ArrayList<>(POLICY.windows());
    Vault.Policy policy = new Vault.Policy("a", windows, POLICY.price(), POLICY.tag(), true);
    windows.clear();
    assertThat(policy).isEqualTo(POLICY);
    assertThrows(UnsupportedOperationException.class, () -> policy.windows().clear());
  }

  @Test
  void aBuilderListsWhatIsUnset() {
    assertThat(
            assertThrows(
                IllegalStateException.class,
                Vault.Policy.builder().label("a").tag(Bytes.EMPTY)::build))
        .hasMessageThat()
        .isEqualTo("not set: windows, price, enabled");
  }

  @Test
  void plainJacksonKeepsNamesAndDigits() throws IOException {
    assertThat(new ObjectMapper().writeValueAsString(POLICY)).isEqualTo(JSON);
    assertThat(new ObjectMapper().readValue(JSON, Vault.Policy.class)).isEqualTo(POLICY);
    assertThat(new ObjectMapper().readValue("[" + JSON + "]", Vault.Policy[].class))
        .asList()
        .containsExactly(POLICY);
    assertThat(
            new ObjectMapper().writeValueAsString(new Token.MintArgs(Address.ZERO, BigInteger.ONE)))
        .isEqualTo("{\"_to\":\"" + Address.ZERO + "\",\"_amount\":1}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ,"enabled":true | '' | missing enabled
          true | null | enabled: bool needs true or false, not null
          true | 1 | enabled: bool needs true or false, not a number
          "opens":1 | "opens":1.5 | windows[0].opens: uint32 needs a whole number
          "opens":1 | "opens":"" | windows[0].opens: uint32 needs a whole number
          "opens":1 | "opens":-1 | windows[0].opens: -1 is outside uint32
          "opens":1 | "opens":1,"opens":1 | windows[0].opens: given twice
          "label" | "lable" | lable: unknown field
          """)
  void jsonInventsNoValue(String old, String replacement, String message) {
    assertThat(
            assertThrows(
                JsonMappingException.class,
                () ->
                    new ObjectMapper()
                        .readValue(JSON.replace(old, replacement), Vault.Policy.class)))
        .hasMessageThat()
        .contains(message);
  }

  @Test
  void calldataLeadsBackToItsFunction() {
    Bytes calldata =
        Vault.SET_LIMIT.encodeCall(new Vault.SetLimitArgs(Address.ZERO, BigInteger.TEN));
    DecodedCall<?> call = Vault.CONTRACT.decodeCall(calldata).orElseThrow();
    assertThat(call.function().id()).isEqualTo("vault:set-limit");
    assertThat(call.toString()).isEqualTo("setLimit(who=" + Address.ZERO + ", limit=10)");
    assertThat(Token.CONTRACT.decodeCall(calldata)).isEmpty();
    assertThrows(AbiDecodingException.class, () -> Token.MINT.decodeCall(calldata));
  }

  @Test
  void damagedDataGivesOneKindOfException() {
    Bytes whole =
        Vault.GET_POLICIES.encodeResult(new Vault.GetPoliciesResult(List.of(POLICY, POLICY), 2));
    for (int size = 0; size < whole.size(); size++) {
      Bytes cut = whole.slice(0, size);
      assertThrows(AbiDecodingException.class, () -> Vault.GET_POLICIES.decodeResult(cut));
    }
    int refused = 0;
    for (int at = 0; at < whole.size(); at++) {
      byte[] damaged = whole.toByteArray();
      damaged[at] = 0x7f;
      try {
        Vault.GET_POLICIES.decodeResult(Bytes.of(damaged));
      } catch (AbiDecodingException e) {
        assertThat(e)
            .hasMessageThat()
            .startsWith("cannot decode the result of Vault.getPolicies: ");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(whole.size() / 2);
    assertThat(Vault.GET_POLICIES.decodeResult(whole.concat(Bytes.of(new byte[7]))).size())
        .isEqualTo(2);
    assertThrows(
        AbiDecodingException.class,
        () ->
            Vault.LIMIT_SET_EVENT.decode(
                List.of(Vault.LIMIT_SET_EVENT.topic(), Bytes.of(new byte[32])), Bytes.EMPTY));
  }

  private static String rejection(Vault.Policy third) {
    return assertThrows(
            IllegalArgumentException.class,
            () -> Vault.SET_POLICIES.encodeCall(Arrays.asList(POLICY, POLICY, third)))
        .getMessage();
  }
}

package dev.operationsgen.it.solana;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.operationsgen.runtime.solana.BorshCodec;
import dev.operationsgen.runtime.solana.ByteString;
import fixtures.v1_0_0.operations.old_style.OldStyle;
import fixtures.v1_0_0.operations.showcase.Showcase;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/**
 * What Anchor's coder lacks or gets wrong, by the rules of Borsh, of Rust's layouts and of the
 * token program's COption.
 */
class BorshTest {
  private static ByteString hex(String spaced) {
    return ByteString.fromHex(spaced.replace(" ", ""));
  }

  private static String refusal(Executable work) {
    return assertThrows(RuntimeException.class, work).getMessage();
  }

  @Test
  void aZeroCopyAccountHasThePaddingOfReprC() {
    Showcase.Book book =
        new Showcase.Book(
            1,
            BigInteger.TWO,
            List.of(new Showcase.Level(3, 4), new Showcase.Level(5, 6)),
            new Showcase.Tight(7, 8),
            BigInteger.valueOf(9),
            new Showcase.Wrapped(new Showcase.Aligned(10)),
            11);
    // The fields are at 0, 8, 16, 32, 40, 56 and 60, and the size is 64.
    ByteString data =
        hex(
            "0303030303030303 0100000000000000 0200000000000000 0300000004000000 0500000006000000 0708000000000000 0900000000000000 0000000000000000 0a0000000b000000");

    assertThat(Showcase.BOOK_ACCOUNT.encodeData(book)).isEqualTo(data);
    assertThat(Showcase.BOOK_ACCOUNT.decodeData(data)).isEqualTo(book);
    assertThat(Showcase.Level.CODEC.encode(new Showcase.Level(3, 4))).isEqualTo(hex("03000000 04"));
  }

  @Test
  void aCOptionAlwaysHasItsWholeSize() {
    Showcase.SetDelegateArgs args =
        new Showcase.SetDelegateArgs(Optional.empty(), Optional.of(258));
    ByteString data = hex("04 00000000" + "00".repeat(32) + "01000000 0201");

    assertThat(Showcase.SET_DELEGATE.encodeData(args)).isEqualTo(data);
    assertThat(Showcase.SET_DELEGATE.decodeData(data)).isEqualTo(args);
  }

  @Test
  void aGenericAliasIsItsTarget() {
    assertThat(
            Showcase.PAGINATE.encodeData(
                new Showcase.PaginateArgs(
                    List.of(new Showcase.PageOfStringAnd1(List.of("a"), Optional.empty())))))
        .isEqualTo(hex("0b 01000000 0100000061 00"));
  }

  @Test
  void aNegativeSeedIsInTwosComplement() {
    assertThat(BorshCodec.smallInteger("i32").toSeed(-2)).isEqualTo(hex("feffffff"));
  }

  @Test
  void aTypeMayHoldItselfButOnlySoDeep() {
    Showcase.Tree tree = new Showcase.Tree(1, List.of(new Showcase.Tree(2, List.of())));

    assertThat(Showcase.Tree.CODEC.encode(tree)).isEqualTo(hex("01 01000000 02 00000000"));
    assertThat(Showcase.Tree.CODEC.decode(hex("01 01000000 02 00000000"))).isEqualTo(tree);
    assertThat(refusal(() -> Showcase.Tree.CODEC.decode(hex("0001000000".repeat(100_000)))))
        .contains("nested deeper than 200 levels");
  }

  @Test
  void aValueOutOfRangeIsNamedAndNeverCut() {
    assertThat(
            refusal(
                () -> Showcase.SAY.encodeData(new Showcase.SayArgs(BigInteger.ONE.negate(), ""))))
        .isEqualTo("say: amount: -1 is outside u64");
    assertThat(refusal(() -> Showcase.SAY.encodeData(new Showcase.SayArgs(BigInteger.ONE, null))))
        .isEqualTo("say: note: is null");
    assertThat(
            refusal(
                () ->
                    Showcase.Tree.CODEC.encode(
                        new Showcase.Tree(0, List.of(new Showcase.Tree(256, List.of()))))))
        .isEqualTo("children[0].value: 256 is outside u8");
    assertThat(refusal(() -> BorshCodec.bigInteger("i128").encode(BigInteger.TWO.pow(127))))
        .contains("is outside i128");
    assertThat(refusal(() -> BorshCodec.bytes(4).encode(hex("01"))))
        .isEqualTo("needs 4 bytes, not 1");
    assertThat(refusal(() -> BorshCodec.f64().encode(Double.NaN))).isEqualTo("Borsh has no NaN");
  }

  @Test
  void damagedBytesAreRefusedBeforeAnythingIsAllocated() {
    assertThat(refusal(() -> BorshCodec.publicKey().vec().decode(hex("ffffffff"))))
        .contains("it claims 4294967295 items");
    assertThat(refusal(() -> Showcase.List_.CODEC.vec().decode(hex("ffffff7f"))))
        .contains("it claims 2147483647 items");
    assertThat(refusal(() -> BorshCodec.string().decode(hex("ffffff7f"))))
        .contains("it needs 2147483647 bytes");
    assertThat(refusal(() -> BorshCodec.string().decode(hex("01000000 ff")))).contains("not UTF-8");
    assertThat(refusal(() -> BorshCodec.bool().decode(hex("02")))).contains("2 is no bool");
    assertThat(refusal(() -> Showcase.Side.CODEC.decode(hex("02"))))
        .contains("2 is no variant of Side");
    assertThat(refusal(() -> Showcase.FAIL.decodeData(hex("01 00000000 00"))))
        .contains("1 bytes are left over");
    assertThat(refusal(() -> Showcase.FAIL.decodeData(hex("02 00000000"))))
        .contains("not with the discriminator 0x01");
  }

  @Test
  void constantsHaveTheirValues() {
    assertThat(
            List.of(
                Showcase.SEED,
                Showcase.LIMIT,
                Showcase.TWICE,
                Showcase.LABEL,
                Showcase.RATE,
                Showcase.STEPS,
                OldStyle.PREFIX))
        .containsExactly(
            ByteString.utf8("va"),
            BigInteger.valueOf(30_720),
            61_695L,
            "a \"b\"\n",
            0.25f,
            List.of(-1L, 2L),
            ByteString.utf8("pool"))
        .inOrder();
  }
}

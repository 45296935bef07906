package org.imstier.policy.token;

import static org.assertj.core.api.Assertions.assertThat;

import java.security.SecureRandom;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.policy.binding.BindingRejectedException;
import org.junit.jupiter.api.Test;

class AuthorizationTokenTest {
    private static final DiameterIdentity PDF = new DiameterIdentity("pdf-1.ims.test");
    private static final SigningKey KEY =
            new SigningKey(new KeyId(7), Octets.of(IntStream.range(0, 32).toArray()));
    private static final KeyRing RING = KeyRing.of(KEY);

    /** The MAC was computed apart from this code, with Python's hmac module. */
    @Test
    void hasTheDocumentedOctets() {
        assertThat(RING.sign(PDF, new TokenId(0x0123456789abcdefL), TokenForm.FULL)
                        .octets()
                        .toHex())
                .isEqualTo("0004"
                        + "00120103" + "7064662d312e696d732e74657374" + "0000"
                        + "00150200" + "02" + "0000000000000000" + "0123456789abcdef" + "000000"
                        + "00180800" + "00000007" + "ac66f36e61cb2f442c570eef57ff23af");
    }

    @Test
    void aGroupIdComesFirstInTheFullFormAndAloneInTheCompact() {
        TokenId group = new TokenId(0x8000000000000001L);

        assertThat(TokenForm.FULL.encode(group)).hasToString("01" + "8000000000000001" + "0000000000000000");
        assertThat(TokenForm.COMPACT.encode(group)).hasToString("01" + "8000000000000001");
    }

    @Property(seed = "2")
    void everyTokenIsReadBackAndVerified(
            @ForAll("ids") TokenId id, @ForAll TokenForm form, @ForAll @IntRange(min = 1, max = 60) int nameLength) {
        DiameterIdentity pdf = new DiameterIdentity("p".repeat(nameLength));

        AuthorizationToken read =
                AuthorizationToken.decode(RING.sign(pdf, id, form).octets());

        assertThat(read.id()).isEqualTo(id);
        assertThat(read.pdf()).isEqualTo(pdf);
        assertThat((read.octets().length() + 2) % 4).isZero();
        assertThat(RING.verifies(read)).isTrue();
    }

    @Property(seed = "3", tries = 30)
    void noSingleBitCanBeChangedUnnoticed(@ForAll("ids") TokenId id, @ForAll TokenForm form) {
        Octets token = RING.sign(PDF, id, form).octets();
        for (int bit = 0; bit < 8 * token.length(); bit++) {
            byte[] altered = token.toByteArray();
            altered[bit / 8] ^= (byte) (1 << (bit % 8));

            assertThat(isGood(Octets.copyOf(altered))).as("bit %d", bit).isFalse();
        }
    }

    @Test
    void aTokenCannotBeShortenedOrExtended() {
        Octets token = RING.sign(PDF, new TokenId(1), TokenForm.FULL).octets();

        assertThat(IntStream.range(0, token.length())).noneMatch(length -> isGood(token.slice(0, length)));
        assertThat(isGood(new OctetWriter().put(token).zeros(4).toOctets())).isFalse();
    }

    @Test
    void aTokenIsGoodWhileItsKeyIsOnTheRing() {
        AuthorizationToken token = RING.sign(PDF, new TokenId(1), TokenForm.FULL);
        SigningKey next = SigningKey.generate(new SecureRandom());

        assertThat(new KeyRing(next.id(), List.of(next, KEY)).verifies(token)).isTrue();
        assertThat(KeyRing.of(next).verifies(token)).isFalse();
    }

    @Test
    void neitherKeysNorSignaturesArePrinted() {
        AuthorizationToken token = RING.sign(PDF, new TokenId(1), TokenForm.FULL);

        assertThat(RING.toString()).doesNotContain(KEY.secret().toHex());
        assertThat(token).hasToString("token 0000000000000001 of pdf-1.ims.test");
    }

    @Provide
    Arbitrary<TokenId> ids() {
        return Arbitraries.longs().filter(value -> value != 0).map(TokenId::new);
    }

    private static boolean isGood(Octets octets) {
        try {
            return RING.verifies(AuthorizationToken.decode(octets));
        } catch (BindingRejectedException malformed) {
            return false;
        }
    }
}

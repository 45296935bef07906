package org.imstier.common.id;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.net.InetAddresses;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IdentifiersTest {

    @ParameterizedTest
    @CsvSource({
        "127.45.0.1, 127.45.0.1",
        "::ffff:127.45.0.1, 127.45.0.1",
        "2001:DB8:45:1::7, 2001:db8:45:1::/64",
        "[2001:db8:45:1:0:0:0:8], 2001:db8:45:1::/64",
        "' 001010000000101 ', 001010000000101",
        "+1 (202) 555-0101, 12025550101",
        "tel:+1-202-555-0101, 12025550101",
        "SIP:alice@IMS.Test;user=phone, sip:alice@ims.test",
        "alice@ims.test, sip:alice@ims.test",
        "\u202a+1\u00a0202\u2011555\u20110101\u202c, 12025550101",
        "imsi-001010000000101, 001010000000101",
        "Alice <sip:alice@ims.test>;tag=1, sip:alice@ims.test",
        "[2001:DB8:45:1::8]:5060, 2001:db8:45:1::/64",
        "2001:db8:45:1::/64, 2001:db8:45:1::/64"
    })
    void whatAPersonTypesLeadsToTheCanonicalAlias(String typed, String first) {
        assertThat(SubscriberAlias.candidates(typed).get(0)).hasToString(first);
    }

    @Test
    void bareDigitsMayBeAnImsiOrANumber() {
        assertThat(SubscriberAlias.candidates("12025550101"))
                .containsExactly(
                        new Imsi("12025550101"), new Msisdn("12025550101"), new PublicIdentity("tel:+12025550101"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "alice", "http://ims.test", "sip:a b@ims.test", "fe80::1%eth0", "sip:a@b\r\nX: y"})
    void otherTextNamesNobody(String typed) {
        assertThat(SubscriberAlias.candidates(typed)).isEmpty();
    }

    @Test
    void theUserPartOfAnIdentityKeepsItsCase() {
        assertThat(new PublicIdentity("sip:Alice@ims.test")).isNotEqualTo(new PublicIdentity("sip:alice@ims.test"));
    }

    @Test
    void anApnLosesItsCaseAndItsOperatorIdentifier() {
        assertThat(new Apn("IMS.mnc001.mcc001.GPRS")).isEqualTo(new Apn("ims"));
    }

    @Property(seed = "1")
    void aPrefixContainsExactlyTheAddressesThatShareItsBits(
            @ForAll int base, @ForAll int other, @ForAll @IntRange(max = 32) int length) {
        IpPrefix prefix = new IpPrefix(IpAddress.of(InetAddresses.fromInteger(base)), length);

        assertThat(prefix.contains(IpAddress.of(InetAddresses.fromInteger(other))))
                .isEqualTo(Integer.numberOfLeadingZeros(base ^ other) >= length);
        assertThat(IpPrefix.of(prefix.toString())).isEqualTo(prefix);
    }
}

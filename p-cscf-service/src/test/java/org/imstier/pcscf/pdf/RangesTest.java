package org.imstier.pcscf.pdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.net.IpAddress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RangesTest {
    @ParameterizedTest
    @CsvSource({
        "10.45.0.0/17, 10.45.127.255, true",
        "10.45.0.0/17, 10.45.128.0, false",
        "10.0.0.100 - 10.0.0.200, 10.0.0.200, true",
        "10.0.0.100-10.0.0.200, 10.0.0.20, false",
        "2001:db8::/32, [2001:DB8::7], true",
        "[2001:db8::7], 2001:db8::7, true",
        "0.0.0.0/0, ::1, false"
    })
    void addresses(String range, String address, boolean contained) {
        assertThat(AddressRange.of(range).contains(IpAddress.of(address))).isEqualTo(contained);
    }

    @ParameterizedTest
    @CsvSource({
        "*, tel:+1, true",
        "SIP:*@IMS.test, sip:Alice@ims.test, true",
        "sip:*@ims.test, sip:alice@imsxtest, false",
        "tel:+1-202-*, tel:+12025550101, true",
        "tel:+12025550100..tel:+1-202-555-0199, tel:+12025550199, true",
        "tel:+12025550100..tel:+12025550199, tel:+120255501, false",
        "sip:a@ims.test .. sip:m@ims.test, sip:mike@ims.test, true",
        "sip:a@ims.test..sip:m@ims.test, sip:nina@ims.test, false",
        "sip:a@ims.test..sip:m@ims.test, sip:bob@other.test, false"
    })
    void uris(String range, String uri, boolean contained) {
        assertThat(UriRange.of(range).contains(new PublicIdentity(uri))).isEqualTo(contained);
    }

    @ParameterizedTest
    @ValueSource(strings = {"10.0.0.9-10.0.0.1", "10.0.0.1-::1", "10.0.0.0/33", "ten"})
    void aBadAddressRangeIsRefused(String text) {
        assertThatIllegalArgumentException().isThrownBy(() -> AddressRange.of(text));
    }

    @ParameterizedTest
    @ValueSource(strings = {"alice", "tel:+19..tel:+100", "sip:a@x..sip:b@y", "sip:b@x..sip:a@x"})
    void aBadUriRangeIsRefused(String text) {
        assertThatIllegalArgumentException().isThrownBy(() -> UriRange.of(text));
    }

    @Test
    void aPdfIsNamedByItsIdentityOrItsAddress() {
        AllowedPdf pdf = AllowedPdf.of("pdf-1.ims.test = 2001:db8::7");

        assertThat(List.of("PDF-1.ims.test.", "[2001:DB8::7]", "2001:db8::7")).allMatch(pdf::isNamedBy);
        assertThat(List.of("pdf-2.ims.test", "2001:db8::8", "")).noneMatch(pdf::isNamedBy);
    }
}

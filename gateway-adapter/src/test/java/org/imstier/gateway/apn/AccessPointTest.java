package org.imstier.gateway.apn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.stream.Stream;
import org.imstier.common.id.Apn;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.policy.decision.AuthorizedQos;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccessPointTest {
    private final AddressPool pool = new AddressPool(IpPrefix.of("10.0.0.0/29"));
    private final AccessPoint accessPoint = new AccessPoint(new Apn("ims"), pool, List.of(), AuthorizedQos.NOTHING);

    @Test
    void aReleasedAddressIsGivenOutLastAndAnEmptyPoolIsCause211() {
        pool.release(allocate());

        assertThat(Stream.generate(this::allocate).limit(6).map(IpAddress::toString))
                .containsExactly("10.0.0.2", "10.0.0.3", "10.0.0.4", "10.0.0.5", "10.0.0.6", "10.0.0.1");
        assertThat(causeOf(EndUserAddress.DYNAMIC_IPV4)).isEqualTo(211);
    }

    @ParameterizedTest
    @ValueSource(strings = {"10.0.0.0", "10.0.0.1", "10.0.0.7", "10.0.0.8"})
    void aUeCannotNameAnAddressThatIsTakenOrNotThePools(String address) {
        assertThat(allocate()).hasToString("10.0.0.1");

        assertThat(causeOf(EndUserAddress.ofIpv4(IpAddress.of(address)))).isEqualTo(220);
    }

    private IpAddress allocate() {
        return accessPoint.allocate(EndUserAddress.DYNAMIC_IPV4).address();
    }

    private int causeOf(EndUserAddress requested) {
        return ((GtpException) catchThrowable(() -> accessPoint.allocate(requested)))
                .gtpCause()
                .value();
    }
}

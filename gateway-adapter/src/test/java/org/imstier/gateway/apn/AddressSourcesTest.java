package org.imstier.gateway.apn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Nsapi;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.element.ProtocolConfigurationOptions;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.qos.TrafficClass;
import org.imstier.gtp.tunnel.CommonFlags;
import org.imstier.gtp.tunnel.CreateRequest;
import org.imstier.gtp.tunnel.GsnEnds;
import org.imstier.gtp.tunnel.RequestedContext;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressSourcesTest {
    private static final Apn APN = new Apn("ims");
    private static final EndUserAddress DUAL_STACK = EndUserAddress.decode(Octets.fromHex("f18d"));
    private static final EndUserAddress IPV6 = EndUserAddress.decode(Octets.fromHex("f157"));

    private final AddressPool ipv4 = new AddressPool(IpPrefix.of("10.0.0.0/29"));
    private final AddressPool ipv6 = new AddressPool(IpPrefix.of("2001:db8::/63"));
    private AddressSources addresses = new AddressSources(APN, ipv4, null, ipv6);

    @Test
    void aReleasedAddressIsGivenOutLastAndAnEmptyPoolIsCause211() {
        addresses.release(allocate(EndUserAddress.DYNAMIC_IPV4).access(), address -> false);

        assertThat(Stream.generate(() -> allocate(EndUserAddress.DYNAMIC_IPV4)).limit(6))
                .map(grant -> grant.access().address().toString())
                .containsExactly("10.0.0.2", "10.0.0.3", "10.0.0.4", "10.0.0.5", "10.0.0.6", "10.0.0.1");
        assertThat(causeOf(EndUserAddress.DYNAMIC_IPV4)).isEqualTo(211);
    }

    @ParameterizedTest
    @ValueSource(strings = {"10.0.0.0", "10.0.0.1", "10.0.0.7", "10.0.0.8", "2001:db8::2", "2001:db8:0:1::9"})
    void aUeCannotNameAnAddressThatIsTakenOrNotThePools(String address) {
        assertThat(allocate(DUAL_STACK).access().addresses()).hasToString("[10.0.0.1, 2001:db8:0:1::2]");

        assertThat(causeOf(EndUserAddress.of(List.of(IpAddress.of(address))))).isEqualTo(220);
    }

    @Test
    void aDualStackRequestThatGetsNoIpv6AddressGivesBackItsIpv4One() {
        allocate(IPV6);

        assertThat(causeOf(DUAL_STACK)).isEqualTo(211);
        assertThat(Stream.generate(ipv4::take).limit(6)).allMatch(Optional::isPresent);
    }

    @ParameterizedTest
    @CsvSource({"true, 10.0.0.1", "false, 2001:db8:0:1::2"})
    void anApnOfOneFamilyNarrowsADualStackRequestAndRefusesTheOther(boolean hasIpv4, String address) {
        addresses = new AddressSources(APN, hasIpv4 ? ipv4 : null, null, hasIpv4 ? null : ipv6);

        AddressSources.Assignment grant = allocate(DUAL_STACK);

        assertThat(grant.access().addresses()).containsExactly(IpAddress.of(address));
        assertThat(grant.cause().value()).isEqualTo(129);
        assertThat(causeOf(hasIpv4 ? IPV6 : EndUserAddress.DYNAMIC_IPV4)).isEqualTo(220);
    }

    @CanIgnoreReturnValue
    private AddressSources.Assignment allocate(EndUserAddress asked) {
        TunnelEnd sgsn = new TunnelEnd(IpAddress.of("192.0.2.9"), new Teid(1));
        RequestedContext context = new RequestedContext(
                new Nsapi(5),
                new GsnEnds(sgsn.address(), sgsn.teid(), sgsn),
                QosProfile.of(TrafficClass.INTERACTIVE, 64),
                null,
                ProtocolConfigurationOptions.NONE);
        return addresses
                .allocate(
                        new CreateRequest.Primary(
                                new Imsi("001010000000001"), null, APN, asked, context, new CommonFlags(true, false)),
                        List.of())
                .join();
    }

    private int causeOf(EndUserAddress asked) {
        return ((GtpException) Futures.cause(catchThrowable(() -> allocate(asked))))
                .gtpCause()
                .value();
    }
}

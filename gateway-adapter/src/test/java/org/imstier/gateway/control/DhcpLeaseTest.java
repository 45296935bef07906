package org.imstier.gateway.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.gateway.FakeSgsn.MEDIA;
import static org.imstier.gateway.FakeSgsn.PRIMARY;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.gateway.FakeDhcpServer;
import org.imstier.gateway.FakeSgsn;
import org.imstier.gateway.TestGateway;
import org.imstier.gateway.retention.AddressRetention;
import org.imstier.gateway.retention.RetainedAddress;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.extension.AddressClaim;
import org.imstier.gtp.tunnel.Acceptance;
import org.imstier.gtp.tunnel.DeleteRequest;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DhcpLeaseTest {
    @AutoClose
    private final TestGateway gateway = new TestGateway();

    private final FakeSgsn sgsn = gateway.sgsn("192.0.2.1");

    @Test
    void aLeaseOfAnAddressThatIsRetainedForAnotherUeIsGivenBack() {
        retainFor(new Imsi("001010000000002"));

        assertThat(sgsn.attach("leased").cause()).isEqualTo(Cause.ALL_DYNAMIC_ADDRESSES_OCCUPIED);
        assertThat(gateway.dhcp.releases()).isOne();
        assertThat(gateway.connections()).isEmpty();
    }

    @Test
    void aLeaseOfAnAddressThatHasAContextIsRefused() {
        sgsn.attach("leased");

        GtpMessage second = sgsn.ask(sgsn.primary("leased", EndUserAddress.DYNAMIC_IPV4, sgsn.context(MEDIA, null)));

        assertThat(second.cause()).isEqualTo(Cause.ALL_DYNAMIC_ADDRESSES_OCCUPIED);
        assertThat(gateway.nsapis()).containsExactly(PRIMARY);
    }

    @Test
    void aUeGetsTheAddressThatIsRetainedForIt() {
        retainFor(FakeSgsn.IMSI);

        assertThat(Acceptance.read(sgsn.attach("leased")).address().named()).containsExactly(FakeDhcpServer.LEASED);
    }

    @Test
    void aContextLastsWhileItsLeaseIsRenewedAndIsDeletedWhenThatIsRefused() {
        sgsn.attach("leased");
        gateway.time().pass(Duration.ofMinutes(3));
        assertThat(gateway.nsapis()).containsExactly(PRIMARY);

        gateway.dhcp.refuse();
        gateway.time().pass(Duration.ofSeconds(31));

        assertThat(gateway.connections()).isEmpty();
        assertThat(DeleteRequest.read(sgsn.answer(Cause.REQUEST_ACCEPTED))).isEqualTo(new DeleteRequest(PRIMARY, true));
    }

    private void retainFor(Imsi imsi) {
        AddressClaim claim = new AddressClaim(imsi, new Apn("leased"), FakeDhcpServer.LEASED);
        CompletableFuture<RetainedAddress> retained = gateway.bean(AddressRetention.class)
                .retain(claim, RetainedAddress.Source.REST, sgsn.address(), Duration.ofHours(1), null);
        gateway.time().settle();
        assertThat(retained).isCompleted();
    }
}

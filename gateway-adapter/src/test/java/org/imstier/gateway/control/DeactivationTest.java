package org.imstier.gateway.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.diameter.gx.CreditControlRequest.Type.INITIAL;
import static org.imstier.diameter.gx.CreditControlRequest.Type.TERMINATION;
import static org.imstier.diameter.gx.CreditControlRequest.Type.UPDATE;
import static org.imstier.gateway.FakeSgsn.MEDIA;
import static org.imstier.gateway.FakeSgsn.PRIMARY;

import java.time.Duration;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.gateway.FakeSgsn;
import org.imstier.gateway.TestGateway;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.Teid;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DeactivationTest {
    @AutoClose
    private final TestGateway gateway = new TestGateway();

    private final FakeSgsn sgsn = gateway.sgsn("192.0.2.1");

    @Test
    void aDeleteOfOneContextIsReportedAndLeavesTheOthers() {
        assertThat(sgsn.delete(sgsn.attachWithCall(), MEDIA, false).cause()).isEqualTo(Cause.REQUEST_ACCEPTED);

        assertThat(gateway.nsapis()).containsExactly(PRIMARY);
        assertThat(gateway.pdf.lastEvent().operation()).isEqualTo(BearerEvent.Operation.TERMINATION);
    }

    @Test
    void aTeardownEndsEveryContextWithOneRequestToThePdf() {
        sgsn.delete(sgsn.attachWithCall(), MEDIA, true);

        assertThat(gateway.connections()).isEmpty();
        assertThat(gateway.addressesInUse()).isZero();
        assertThat(gateway.pdf.types()).containsExactly(INITIAL, UPDATE, TERMINATION);
    }

    @Test
    void aDeleteOfTheLastContextWithoutTeardownIsIgnored() {
        assertThat(sgsn.delete(sgsn.attach(), PRIMARY, false)).isNull();
        assertThat(gateway.nsapis()).containsExactly(PRIMARY);
    }

    @Test
    void aDeleteThatHasFailedIsRetriedUntilRedisIsBack() {
        Teid teid = sgsn.attach();
        gateway.storage.setAway(true);

        assertThat(sgsn.delete(teid, PRIMARY, true).cause()).isEqualTo(Cause.NO_RESOURCES_AVAILABLE);
        gateway.time().pass(Duration.ofSeconds(9));
        assertThat(gateway.nsapis()).containsExactly(PRIMARY);

        gateway.storage.setAway(false);
        gateway.time().pass(Duration.ofSeconds(2));
        assertThat(gateway.connections()).isEmpty();
        assertThat(gateway.addressesInUse()).isZero();
    }
}

package org.imstier.gateway.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.diameter.gx.CreditControlRequest.Type.INITIAL;
import static org.imstier.diameter.gx.CreditControlRequest.Type.TERMINATION;
import static org.imstier.gateway.FakeSgsn.MEDIA;
import static org.imstier.gateway.FakeSgsn.PRIMARY;

import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.FakeSgsn;
import org.imstier.gateway.TestGateway;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.tunnel.Acceptance;
import org.imstier.gtp.tunnel.ErrorIndication;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class PathSupervisionTest {
    @AutoClose
    private final TestGateway gateway = new TestGateway();

    private final FakeSgsn sgsn = gateway.sgsn("192.0.2.1");

    @Test
    void aNewRestartCounterRemovesTheSgsnsContextsAlsoAfterTheGatewaysOwnRestart() {
        sgsn.announceRestartCounter(7);
        sgsn.attach();
        gateway.restart();

        sgsn.announceRestartCounter(7);
        assertThat(gateway.nsapis()).containsExactly(PRIMARY);

        sgsn.announceRestartCounter(8);
        assertThat(gateway.connections()).isEmpty();
        assertThat(gateway.pdf.types()).containsExactly(INITIAL, TERMINATION);
    }

    @Test
    void anSgsnKeepsItsContextsWhileItAnswersEchoAndForThePathTimeoutAfterwards() {
        sgsn.attach();
        gateway.time().pass(TestGateway.PATH_TIMEOUT.multipliedBy(3));

        sgsn.fallSilent();
        gateway.time().pass(TestGateway.PATH_TIMEOUT);
        assertThat(gateway.nsapis()).containsExactly(PRIMARY);

        gateway.time().pass(TestGateway.ECHO_INTERVAL.multipliedBy(3));
        assertThat(gateway.connections()).isEmpty();
    }

    @Test
    void anErrorIndicationRemovesItsContextOnlyIfItComesFromThatSgsn() {
        sgsn.attachWithCall();
        Octets indication =
                new ErrorIndication(gateway.connection().require(MEDIA).sgsn()).encode();

        gateway.toUserPlane(indication, IpAddress.of("192.0.2.66"));
        assertThat(gateway.nsapis()).containsExactly(PRIMARY, MEDIA);

        gateway.toUserPlane(indication, sgsn.address());
        assertThat(gateway.nsapis()).containsExactly(PRIMARY);
    }

    @Test
    void aMemberThatIsLeftAloneAndMovesIsSupervisedAtItsNewSgsn() {
        FakeSgsn next = gateway.sgsn("192.0.2.2");
        sgsn.announceRestartCounter(1);
        next.announceRestartCounter(1);
        Teid primary = sgsn.attach();
        EndUserAddress held =
                EndUserAddress.common(gateway.connection().access().address());
        Teid member = Acceptance.read(sgsn.ask(sgsn.primary("ims", held, sgsn.context(MEDIA, null))))
                .ggsn()
                .controlTeid();
        sgsn.delete(primary, PRIMARY, true);

        assertThat(next.update(member, MEDIA, null).cause()).isEqualTo(Cause.REQUEST_ACCEPTED);

        sgsn.announceRestartCounter(2);
        assertThat(gateway.nsapis()).containsExactly(MEDIA);
        next.announceRestartCounter(2);
        assertThat(gateway.connections()).isEmpty();
    }
}

package org.imstier.gateway.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.diameter.gx.CreditControlRequest.Type.INITIAL;
import static org.imstier.diameter.gx.CreditControlRequest.Type.UPDATE;
import static org.imstier.gateway.FakeSgsn.MEDIA;
import static org.imstier.gateway.FakeSgsn.kbps;
import static org.imstier.gtp.tft.TftOperation.NO_TFT_OPERATION;

import java.util.List;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.gateway.FakePcrf;
import org.imstier.gateway.FakeSgsn;
import org.imstier.gateway.TestGateway;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.imstier.gtp.tunnel.Acceptance;
import org.imstier.policy.binding.BindingMode;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ModificationTest {
    @AutoClose
    private final TestGateway gateway = new TestGateway();

    private final FakeSgsn sgsn = gateway.sgsn("192.0.2.1");

    @Test
    void anUpdateWithoutTokensMovesTheTunnelsAndStaysWithinTheDecision() {
        FakeSgsn next = gateway.sgsn("192.0.2.2");

        GtpMessage response = next.update(sgsn.attachWithCall(), MEDIA, null);

        assertThat(kbps(Acceptance.read(response).qos())).isEqualTo(40);
        assertThat(gateway.connection().sgsn().address()).isEqualTo(next.address());
        assertThat(gateway.connection().require(MEDIA).sgsn().address()).isEqualTo(next.address());
        assertThat(gateway.pdf.types()).containsExactly(INITIAL, UPDATE);
    }

    @Test
    void aFurtherTokenIsAddedAtThePdf() {
        assertThat(sgsn.update(sgsn.attachWithCall(), MEDIA, FakePcrf.token(NO_TFT_OPERATION))
                        .cause())
                .isEqualTo(Cause.REQUEST_ACCEPTED);

        assertThat(gateway.pdf.lastEvent().operation()).isEqualTo(BearerEvent.Operation.MODIFICATION);
        assertThat(gateway.pdf.lastEvent().mode()).isEqualTo(BindingMode.ADD);
    }

    @Test
    void anAuthorizedContextCannotDropItsTokens() {
        Teid teid = sgsn.attachWithCall();
        PdnConnection before = gateway.connection();
        TrafficFlowTemplate deletion =
                new TrafficFlowTemplate(TftOperation.DELETE_EXISTING_TFT, List.of(), List.of(), List.of());

        assertThat(sgsn.update(teid, MEDIA, deletion).cause()).isEqualTo(Cause.USER_AUTHENTICATION_FAILED);
        assertThat(gateway.connection()).isEqualTo(before);
    }

    @Test
    void aDecisionThatCannotBeStoredIsAskedForAgain() {
        Teid teid = sgsn.attachWithCall();
        gateway.storage.setAway(true);

        assertThat(sgsn.update(teid, MEDIA, FakePcrf.token(NO_TFT_OPERATION))
                        .cause()
                        .isAcceptance())
                .isFalse();
        assertThat(gateway.pdf.lastEvent().isReminder()).isTrue();
    }
}

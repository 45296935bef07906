package org.imstier.gateway.control;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.diameter.gx.CreditControlRequest.Type.INITIAL;
import static org.imstier.diameter.gx.CreditControlRequest.Type.UPDATE;
import static org.imstier.gateway.FakeSgsn.MEDIA;
import static org.imstier.gateway.FakeSgsn.PRIMARY;
import static org.imstier.gateway.FakeSgsn.kbps;
import static org.imstier.gtp.tft.TftOperation.CREATE_NEW_TFT;

import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.diameter.gx.BindingRejections;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.gateway.FakePcrf;
import org.imstier.gateway.FakeSgsn;
import org.imstier.gateway.TestGateway;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.ProtocolConfigurationOptions;
import org.imstier.gtp.tunnel.Acceptance;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.binding.RejectionCode;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SecondaryActivationTest {
    @AutoClose
    private final TestGateway gateway = new TestGateway();

    private final FakeSgsn sgsn = gateway.sgsn("192.0.2.1");

    @Test
    void aTokenGetsTheContextThePdfsRateAndNotTheOneAskedFor() {
        GtpMessage response = sgsn.activate(sgsn.attach(), FakePcrf.token(CREATE_NEW_TFT));

        assertThat(kbps(Acceptance.read(response).qos())).isEqualTo(40);
        assertThat(gateway.pdf.lastEvent().operation()).isEqualTo(BearerEvent.Operation.ESTABLISHMENT);
        assertThat(gateway.connection().require(MEDIA).decision().version()).isOne();
    }

    @Test
    void aTokenOfAPdfThatIsNotAllowedGoesNoFurther() {
        GtpMessage response =
                sgsn.activate(sgsn.attach(), FakePcrf.token(CREATE_NEW_TFT, new DiameterIdentity("pdf.other.test")));

        assertThat(rejectionCodeOf(response)).isEqualTo(RejectionCode.INVALID_BINDING_INFORMATION.value());
        assertThat(gateway.pdf.types()).containsExactly(INITIAL);
    }

    @Test
    void thePdfsRejectionCodeReachesTheUe() {
        Teid teid = sgsn.attach();
        gateway.pdf.answerNextAfter(failedFuture(BindingRejections.toRefusal(
                new BindingRejectedException(RejectionCode.NO_CORRESPONDING_SESSION, "the call has ended"))));

        assertThat(rejectionCodeOf(sgsn.activate(teid, FakePcrf.token(CREATE_NEW_TFT))))
                .isEqualTo(RejectionCode.NO_CORRESPONDING_SESSION.value());
        assertThat(gateway.nsapis()).containsExactly(PRIMARY);
    }

    @Test
    void aContextWhoseAnswerIsLostIsWithdrawnAtThePdf() {
        Teid teid = sgsn.attach();
        gateway.pdf.answerNextAfter(failedFuture(new UnavailableException("no answer")));

        assertThat(rejectionCodeOf(sgsn.activate(teid, FakePcrf.token(CREATE_NEW_TFT))))
                .isEqualTo(RejectionCode.AUTHORIZING_ENTITY_UNAVAILABLE.value());
        assertThat(gateway.pdf.lastEvent().isWithdrawal()).isTrue();
        assertThat(gateway.pdf.requests()).map(CreditControlRequest::number).containsExactly(0L, 1L, 2L);
    }

    @Test
    void aSecondContextWithoutATftIsRefused() {
        assertThat(sgsn.activate(sgsn.attach(), null).cause()).isEqualTo(Cause.CONTEXT_WITHOUT_TFT_ALREADY_ACTIVATED);
    }

    @Test
    void aCreateThatIsRepeatedAfterARestartIsAcceptedAgain() {
        Teid teid = sgsn.attachWithCall();

        gateway.restart();

        assertThat(sgsn.activate(teid, FakePcrf.token(CREATE_NEW_TFT)).cause()).isEqualTo(Cause.REQUEST_ACCEPTED);
        assertThat(gateway.pdf.types()).containsExactly(INITIAL, UPDATE);
    }

    private static int rejectionCodeOf(GtpMessage response) {
        assertThat(response.cause()).isEqualTo(Cause.USER_AUTHENTICATION_FAILED);
        return response.elements()
                .mandatory(IeType.PROTOCOL_CONFIGURATION_OPTIONS, ProtocolConfigurationOptions::decode)
                .contents(ProtocolConfigurationOptions.POLICY_CONTROL_REJECTION_CODE)
                .get(0)
                .at(0);
    }
}

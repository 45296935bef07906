package org.imstier.gateway.control;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.diameter.gx.CreditControlRequest.Type.INITIAL;
import static org.imstier.diameter.gx.CreditControlRequest.Type.TERMINATION;
import static org.imstier.gateway.FakeSgsn.PRIMARY;
import static org.imstier.gateway.FakeSgsn.kbps;
import static org.imstier.gtp.tft.TftOperation.CREATE_NEW_TFT;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.gateway.FakePcrf;
import org.imstier.gateway.FakeSgsn;
import org.imstier.gateway.TestGateway;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.tunnel.Acceptance;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class PrimaryActivationTest {
    @AutoClose
    private final TestGateway gateway = new TestGateway();

    private final FakeSgsn sgsn = gateway.sgsn("192.0.2.1");

    @Test
    void aCreateGetsAnAddressAGxSessionAndAtMostBestEffort() {
        Acceptance accepted = Acceptance.read(sgsn.attach("ims"));

        assertThat(accepted.address().named()).containsExactly(IpAddress.of("10.45.0.1"));
        assertThat(kbps(accepted.qos())).isEqualTo(64);
        assertThat(gateway.pdf.requests()).singleElement().satisfies(initial -> {
            assertThat(initial.type()).isEqualTo(INITIAL);
            assertThat(initial.ue().imsi()).isEqualTo(FakeSgsn.IMSI);
            assertThat(initial.ue().address()).hasToString("10.45.0.1");
        });
    }

    @Test
    void aNewCreateForALiveNsapiReplacesTheOldContext() {
        Teid old = sgsn.attach();
        Teid current = sgsn.attach();

        assertThat(gateway.connection().teid()).isEqualTo(current);
        assertThat(gateway.pdf.types()).containsExactly(INITIAL, TERMINATION, INITIAL);
        assertThat(sgsn.delete(old, PRIMARY, true).cause()).isEqualTo(Cause.NON_EXISTENT);
    }

    @Test
    void aRefusalOfThePdfGivesTheAddressBackAndEndsNoSession() {
        gateway.pdf.answerNextAfter(failedFuture(new DiameterException(Result.AUTHORIZATION_REJECTED, "barred")));

        assertThat(sgsn.attach("ims").cause()).isEqualTo(Cause.USER_AUTHENTICATION_FAILED);
        assertThat(gateway.addressesInUse()).isZero();
        assertThat(gateway.pdf.types()).containsExactly(INITIAL);
    }

    @Test
    void aCreateThatCannotBeStoredEndsItsSession() {
        CompletableFuture<Void> answer = new CompletableFuture<>();
        gateway.pdf.answerNextAfter(answer);
        sgsn.attach("ims");

        gateway.storage.setAway(true);
        answer.complete(null);
        gateway.time().settle();

        assertThat(sgsn.lastResponse().cause()).isEqualTo(Cause.NO_RESOURCES_AVAILABLE);
        assertThat(gateway.pdf.types()).containsExactly(INITIAL, TERMINATION);
        assertThat(gateway.addressesInUse()).isZero();
    }

    @Test
    void aSlowPdfGetsTheSgsnARejectionInTimeAndItsLateAnswerLeavesNothing() {
        CompletableFuture<Void> answer = new CompletableFuture<>();
        gateway.pdf.answerNextAfter(answer);
        sgsn.attach("ims");

        gateway.time().pass(Duration.ofMillis(7_400));
        assertThat(sgsn.lastResponse()).isNull();
        gateway.time().pass(Duration.ofMillis(100));
        assertThat(sgsn.lastResponse().cause()).isEqualTo(Cause.NO_RESOURCES_AVAILABLE);

        answer.complete(null);
        gateway.time().settle();
        assertThat(gateway.connections()).isEmpty();
        assertThat(gateway.addressesInUse()).isZero();
        assertThat(gateway.pdf.types()).containsExactly(INITIAL, TERMINATION);
    }

    @Test
    void aTokenOnAPrimaryContextIsRefusedWithoutAskingThePdf() {
        GtpMessage request =
                sgsn.primary("ims", EndUserAddress.DYNAMIC_IPV4, sgsn.context(PRIMARY, FakePcrf.token(CREATE_NEW_TFT)));

        assertThat(sgsn.ask(request).cause()).isEqualTo(Cause.USER_AUTHENTICATION_FAILED);
        assertThat(gateway.pdf.requests()).isEmpty();
    }

    @Test
    void aConnectionAndItsAddressSurviveARestart() {
        Teid teid = sgsn.attach();

        gateway.restart();

        assertThat(gateway.addressesInUse()).isOne();
        assertThat(sgsn.delete(teid, PRIMARY, true).cause()).isEqualTo(Cause.REQUEST_ACCEPTED);
    }
}

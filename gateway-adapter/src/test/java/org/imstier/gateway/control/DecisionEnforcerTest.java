package org.imstier.gateway.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.diameter.gx.BearerDecision.Action.ENFORCE;
import static org.imstier.diameter.gx.BearerDecision.Action.ESTABLISH;
import static org.imstier.diameter.gx.BearerDecision.Action.REVOKE;
import static org.imstier.diameter.gx.CreditControlRequest.Type.INITIAL;
import static org.imstier.diameter.gx.CreditControlRequest.Type.UPDATE;
import static org.imstier.gateway.FakeSgsn.MEDIA;
import static org.imstier.gateway.FakeSgsn.PRIMARY;
import static org.imstier.gateway.FakeSgsn.kbps;

import java.time.Duration;
import java.util.List;
import org.imstier.common.data.Octets;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.diameter.gx.BearerId;
import org.imstier.gateway.FakePcrf;
import org.imstier.gateway.FakeSgsn;
import org.imstier.gateway.TestGateway;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.tunnel.Acceptance;
import org.imstier.gtp.tunnel.CreateRequest;
import org.imstier.gtp.tunnel.DeleteRequest;
import org.imstier.gtp.tunnel.GgsnUpdateRequest;
import org.imstier.gtp.tunnel.InitiateRequest;
import org.imstier.policy.decision.Decision;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DecisionEnforcerTest {
    @AutoClose
    private final TestGateway gateway = new TestGateway();

    private final FakeSgsn sgsn = gateway.sgsn("192.0.2.1");

    private static final BearerId REQUESTED = new BearerId(Octets.of(9));

    @Test
    void aDecisionIsAnsweredAtOnceAndTheSgsnIsToldOfItsRate() {
        sgsn.attachWithCall();

        assertThat(gateway.push(media(), ENFORCE, FakePcrf.decision(2, 24))).isEqualTo(Result.SUCCESS);
        assertThat(nextUpdateKbps()).isEqualTo(24);
    }

    @Test
    void theSgsnHearsOfADecisionOnlyOnceItIsStored() {
        sgsn.attachWithCall();
        gateway.storage.setAway(true);
        assertThat(gateway.push(media(), ENFORCE, FakePcrf.decision(2, 24))).isEqualTo(Result.TOO_BUSY);
        assertThat(sgsn.requests()).isEmpty();

        gateway.storage.setAway(false);
        gateway.push(media(), ENFORCE, FakePcrf.decision(2, 24));

        assertThat(nextUpdateKbps()).isEqualTo(24);
    }

    @Test
    void aDecisionThatWasOvertakenChangesNothing() {
        sgsn.attachWithCall();
        gateway.push(media(), ENFORCE, FakePcrf.decision(3, 24));
        sgsn.answer(Cause.REQUEST_ACCEPTED);

        assertThat(gateway.push(media(), ENFORCE, FakePcrf.decision(2, 56))).isEqualTo(Result.SUCCESS);
        assertThat(kbps(gateway.connection().require(MEDIA).qos())).isEqualTo(24);
        assertThat(sgsn.requests()).isEmpty();
    }

    @Test
    void decisionsThatComeWhileAnUpdateIsUnansweredShareTheNext() {
        sgsn.attachWithCall();
        gateway.push(media(), ENFORCE, FakePcrf.decision(2, 24));
        gateway.push(media(), ENFORCE, FakePcrf.decision(3, 32));
        gateway.push(media(), ENFORCE, FakePcrf.decision(4, 48));

        assertThat(sgsn.requests()).hasSize(1);
        assertThat(List.of(nextUpdateKbps(), nextUpdateKbps())).containsExactly(24L, 48L);
    }

    @Test
    void anUpdateThatWasUnansweredAtACrashIsSentAgain() {
        sgsn.attachWithCall();
        gateway.push(media(), ENFORCE, FakePcrf.decision(2, 24));

        gateway.restart();

        assertThat(sgsn.requests())
                .map(request -> kbps(GgsnUpdateRequest.read(request).qos()))
                .containsExactly(24L, 24L);
    }

    @Test
    void aRevocationRemovesTheContextWithoutAReportToThePdf() {
        sgsn.attachWithCall();

        gateway.push(media(), REVOKE, Decision.aggregate(2, List.of()));

        assertThat(gateway.nsapis()).containsExactly(PRIMARY);
        assertThat(DeleteRequest.read(sgsn.answer(Cause.REQUEST_ACCEPTED))).isEqualTo(new DeleteRequest(MEDIA, false));
        assertThat(gateway.pdf.types()).containsExactly(INITIAL, UPDATE);
    }

    @Test
    void aContextThatItsSgsnDoesNotKnowIsRemoved() {
        sgsn.attachWithCall();
        gateway.push(media(), ENFORCE, FakePcrf.decision(2, 24));

        sgsn.answer(Cause.NON_EXISTENT);

        assertThat(gateway.nsapis()).containsExactly(PRIMARY);
    }

    @Test
    void theFormerSgsnOfAContextThatHasMovedCannotRemoveIt() {
        Teid teid = sgsn.attachWithCall();
        gateway.push(media(), ENFORCE, FakePcrf.decision(2, 24));

        gateway.sgsn("192.0.2.2").update(teid, MEDIA, null);
        sgsn.answer(Cause.NON_EXISTENT);

        assertThat(gateway.nsapis()).containsExactly(PRIMARY, MEDIA);
    }

    @Test
    void aDecisionForAnUnknownBearerOrSessionIsRefused() {
        Teid teid = sgsn.attach();
        assertThat(gateway.push(REQUESTED, ENFORCE, FakePcrf.decision(1, 24))).isEqualTo(Result.PCC_RULE_EVENT);

        sgsn.delete(teid, PRIMARY, true);
        assertThat(gateway.push(REQUESTED, ENFORCE, FakePcrf.decision(1, 24))).isEqualTo(Result.UNKNOWN_SESSION_ID);
    }

    @Test
    void aDecisionToEstablishHasTheUeAskedForAContext() {
        Teid teid = sgsn.attach();
        gateway.push(REQUESTED, ESTABLISH, FakePcrf.decision(1, 24));
        InitiateRequest asked = InitiateRequest.read(sgsn.answer(Cause.REQUEST_ACCEPTED));

        GtpMessage response = sgsn.ask(
                new CreateRequest.Secondary(PRIMARY, sgsn.context(MEDIA, asked.tft()), asked.correlation(), null)
                        .toMessage(teid));
        gateway.time().pass(Duration.ofSeconds(15));

        assertThat(kbps(Acceptance.read(response).qos())).isEqualTo(24);
        assertThat(media()).isEqualTo(REQUESTED);
        assertThat(gateway.pdf.lastEvent().operation()).isEqualTo(BearerEvent.Operation.ESTABLISHMENT);
    }

    @Test
    void aContextThatTheUeNeverActivatesIsReportedAsFailed() {
        sgsn.attach();
        gateway.push(REQUESTED, ESTABLISH, FakePcrf.decision(1, 24));
        sgsn.answer(Cause.REQUEST_ACCEPTED);

        gateway.time().pass(Duration.ofSeconds(10));

        assertThat(gateway.pdf.lastEvent()).isEqualTo(BearerEvent.termination(REQUESTED, null));
        assertThat(gateway.connection().requests().open()).isEmpty();
    }

    private BearerId media() {
        return gateway.connection().require(MEDIA).bearerId();
    }

    private long nextUpdateKbps() {
        return kbps(GgsnUpdateRequest.read(sgsn.answer(Cause.REQUEST_ACCEPTED)).qos());
    }
}

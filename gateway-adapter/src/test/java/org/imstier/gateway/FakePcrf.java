package org.imstier.gateway;

import com.google.common.collect.Iterables;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.FlowId;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.diameter.gx.CreditControlAnswer;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.gtp.tft.TokenParameter;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.decision.QosClass;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowDescription;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.operator.DefaultBearer;
import org.imstier.policy.token.KeyRing;
import org.imstier.policy.token.SigningKey;
import org.imstier.policy.token.TokenForm;
import org.imstier.policy.token.TokenId;

/** Answers each CCR with success, and one that has tokens with a decision for 40 kbit/s. */
public final class FakePcrf {
    public static final Origin ORIGIN =
            new Origin(new DiameterIdentity("pdf-1.ims.test"), new DiameterIdentity("ims.test"));
    private static final SecureRandom RANDOM = new SecureRandom();

    private final List<CreditControlRequest> requests = new ArrayList<>();
    private CompletableFuture<Void> nextAnswer = Futures.done();

    /** A TFT with a token of this PDF. */
    public static TrafficFlowTemplate token(TftOperation operation) {
        return token(operation, ORIGIN.host());
    }

    public static TrafficFlowTemplate token(TftOperation operation, DiameterIdentity issuer) {
        Octets token = KeyRing.of(SigningKey.generate(RANDOM))
                .sign(issuer, TokenId.randomIndividual(RANDOM), TokenForm.FULL)
                .octets();
        return new TrafficFlowTemplate(
                operation, List.of(), List.of(), List.of(new TokenParameter(token, List.of(new FlowId(1, 1)))));
    }

    public static Decision decision(long version, long kbps) {
        AuthorizedQos qos = new AuthorizedQos(QosClass.CONVERSATIONAL_SPEECH, new Bitrate(1_000 * kbps, 1_000 * kbps));
        FlowDescription filter = new FlowDescription(
                Direction.UPLINK, FlowDescription.UDP, FlowDescription.End.ANY, new FlowDescription.End(null, 5000));
        return Decision.aggregate(
                version, List.of(new Rule("speech", new AuthorizedFlow(qos, FlowStatus.ENABLED, List.of(filter)))));
    }

    /**
     * The next request that is not from the outbox gets its answer when {@code outcome} completes, or fails with it.
     */
    public void answerNextAfter(CompletableFuture<Void> outcome) {
        nextAnswer = outcome;
    }

    public List<CreditControlRequest> requests() {
        return requests;
    }

    public List<CreditControlRequest.Type> types() {
        return requests.stream().map(CreditControlRequest::type).toList();
    }

    public BearerEvent lastEvent() {
        return Iterables.getLast(requests).event();
    }

    CompletableFuture<Avps> send(DiameterMessage message) {
        requests.add(CreditControlRequest.read(message));
        BearerEvent event = lastEvent();
        BearerDecision decision = event == null || event.bindings().isEmpty()
                ? null
                : new BearerDecision(event.bearer(), BearerDecision.Action.ENFORCE, decision(1, 40), List.of());
        CompletableFuture<Void> outcome = nextAnswer;
        nextAnswer = Futures.done();
        return outcome.thenApply(
                due -> new CreditControlAnswer(List.of(), true, List.of(), DefaultBearer.UNKNOWN, decision).toAvps());
    }

    CompletableFuture<Void> deliver(DiameterMessage message) {
        requests.add(CreditControlRequest.read(message));
        return Futures.done();
    }
}

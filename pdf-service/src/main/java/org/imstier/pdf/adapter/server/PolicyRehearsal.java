package org.imstier.pdf.adapter.server;

import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.common.AccessType;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.GatewayProfileAvp;
import org.imstier.diameter.gx.GxFeatures;
import org.imstier.diameter.gx.SessionReport;
import org.imstier.pdf.adapter.diameter.DiameterMapping;
import org.imstier.pdf.adapter.gx.GxMapping;
import org.imstier.pdf.adapter.rx.RxServer;
import org.imstier.pdf.adapter.token.Tokens;
import org.imstier.pdf.domain.procedure.AdmissionControl;
import org.imstier.pdf.domain.procedure.GatewayAnswers;
import org.imstier.pdf.domain.procedure.IpCanProcedures;
import org.imstier.pdf.domain.procedure.PeerAnswer;
import org.imstier.pdf.domain.procedure.Reconciliation;
import org.imstier.pdf.domain.session.GatewayUpdate;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.operator.DefaultBearer;
import org.imstier.policy.operator.OperatorPolicy;
import org.imstier.policy.operator.Profile;
import org.imstier.policy.token.KeyRing;
import org.imstier.policy.token.SigningKey;
import org.imstier.policy.token.TokenForm;
import org.imstier.service.Rehearsal;
import org.imstier.service.SampleCall;
import org.imstier.store.redis.StoredFormat;
import org.imstier.store.table.RecordFormat;

/**
 * A UE attaches, makes a call on Rx and one on Gq, and ends them: from the octets of each request to those of the
 * record.
 */
public final class PolicyRehearsal implements Rehearsal {
    private static final Origin NOBODY =
            new Origin(new DiameterIdentity("node.invalid"), new DiameterIdentity("invalid"));
    private static final Apn APN = new Apn("ims");

    /** IP-CAN-Type 3GPP-EPS and RAT-Type EUTRAN. */
    private static final AccessType LTE = new AccessType(5L, 1004L);

    /** The operator's own might refuse the calls. */
    private final OperatorPolicy policy = new OperatorPolicy(Profile.builtIn(Duration.ZERO), List.of());

    private final RecordFormat<Subscriber> format = new RecordFormat<>(Subscriber.class);
    private final Octets attachment = attachment().encode();
    private final List<Octets> calls = Stream.of(AfInterface.RX, AfInterface.GQ)
            .map(via -> SampleCall.authorization(via, SampleCall.OFFER, SampleCall.ANSWER)
                    .encode())
            .toList();
    private final Tokens tokens;
    private final Clock clock;

    public PolicyRehearsal(Clock clock) {
        SecureRandom random = new SecureRandom();
        KeyRing keys = KeyRing.of(SigningKey.generate(random));
        this.tokens = new Tokens(NOBODY.host(), TokenForm.FULL, () -> keys, random);
        this.clock = clock;
    }

    @Override
    public List<Octets> run() {
        List<Octets> sent = new ArrayList<>();
        Subscriber subscriber = attach(sent);
        for (Octets call : calls) {
            DiameterMessage aar = DiameterMessage.decode(call);
            Subscriber admitted =
                    new AdmissionControl(() -> policy, APN, tokens).admit(subscriber, RxServer.read(aar, null));
            sent.add(aar.answer(NOBODY, Result.SUCCESS, RxServer.answer(aar, admitted))
                    .encode());
            Subscriber inCall = settle(subscriber, admitted, sent);
            subscriber = settle(inCall, inCall.withoutAfSession(aar.sessionId()), sent);
        }
        return sent;
    }

    private Subscriber attach(List<Octets> sent) {
        DiameterMessage message = DiameterMessage.decode(attachment);
        CreditControlRequest ccr = CreditControlRequest.read(message);
        var request = GxMapping.establishmentOf(ccr, DiameterMapping.peerOf(message), GatewayProfileAvp.read(message));
        var outcome = new IpCanProcedures(policy, tokens, clock.instant()).establish(Subscriber.NONE, request, 0);
        sent.add(message.answer(
                        NOBODY,
                        Result.SUCCESS,
                        GxMapping.answerTo(ccr, outcome.response()).toAvps())
                .encode());
        return settle(Subscriber.NONE, outcome.subscriber(), sent);
    }

    /** What follows an event: the gateway is sent what it lacks, and accepts that, and the record is stored. */
    private Subscriber settle(Subscriber before, Subscriber after, List<Octets> sent) {
        Instant now = clock.instant();
        List<GatewayUpdate> updates = new ArrayList<>();
        Subscriber subscriber = Reconciliation.of(before, after, now, policy)
                .takeDue(now, now.plusSeconds(1), updates::add, notice -> {});
        for (GatewayUpdate update : updates) {
            if (update instanceof GatewayUpdate.Rules rules) {
                sent.add(GxMapping.changeOf(rules.change())
                        .toReAuthRequest(update.session().id(), NOBODY, NOBODY)
                        .encode());
            }
            subscriber = GatewayAnswers.apply(subscriber, update, PeerAnswer.of(PeerAnswer.Status.ACCEPTED, ""), now);
        }
        return format.decode(format.encode(subscriber, StoredFormat.PACKED));
    }

    private static DiameterMessage attachment() {
        UeIdentification ue =
                new UeIdentification(UeAddress.of(SampleCall.UE), new Imsi("001010000000001"), null, null);
        SessionReport report =
                new SessionReport(LTE, true, List.of(GxFeatures.STANDARD), DefaultBearer.UNKNOWN, List.of(), List.of());
        return new CreditControlRequest(
                        new SessionId(NOBODY.host() + ";1"),
                        CreditControlRequest.Type.INITIAL,
                        0,
                        ue,
                        APN,
                        null,
                        report)
                .toMessage(NOBODY);
    }
}

package org.imstier.lab.chaos;

import com.google.common.math.IntMath;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.imstier.common.id.Nsapi;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.qos.TrafficClass;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.gtp.tft.TokenParameter;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.imstier.gtp.tunnel.Acceptance;
import org.imstier.gtp.tunnel.GgsnUpdateRequest;
import org.imstier.lab.sim.Audio;
import org.imstier.lab.sim.CallLeg;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.Phone;
import org.imstier.lab.support.LabException;
import org.imstier.lab.support.Polling;
import org.imstier.lab.support.RestClient;
import org.imstier.lab.wire.Summaries;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Status;
import org.jspecify.annotations.Nullable;

/**
 * One call. It may be refused, but once it has been answered every later step must succeed in the end, at no more than
 * the rate that was negotiated.
 */
record CheckedCall(ChaosUe caller, ChaosUe callee, int port, RestClient rest, Random random, ChaosReport report) {
    static final String COMPLETED = "calls completed";
    static final int MOST_KBPS = 60;
    static final int RTCP_BPS = 2_600;

    private static final Nsapi MEDIA = new Nsapi(6);
    private static final QosProfile GREEDY = QosProfile.of(TrafficClass.CONVERSATIONAL, 256);
    private static final Duration MOMENT = Duration.ofMillis(200);

    void run() {
        int first = random.nextInt(10, MOST_KBPS / 2);
        int second = random.nextInt(MOST_KBPS / 2, MOST_KBPS);
        Duration length = Duration.ofMillis(random.nextInt(4) == 0 ? random.nextInt(12_000) : random.nextInt(1_000));
        Phone phone = caller.ue().phone();
        SipRequest invite = phone.newRequest(Method.INVITE, callee.ue().phone().identity());
        Optional<SipResponse> response = caller.exchange(invite, sdp(first));
        if (response.filter(answer -> answer.is(Status.OK)).isEmpty()) {
            checkRefusal(response);
            return;
        }
        CallLeg leg = CallLeg.ofCaller(phone, response.orElseThrow());
        leg.send(Method.ACK, null);
        try {
            bind(leg, first);
            Uninterruptibles.sleepUninterruptibly(length);
            change(leg, second, first);
            change(leg, first, second);
            Polling.until(
                    "the arrival of a packet",
                    () -> station().sendPacket(MEDIA, callee.ue().station(), port));
            if (caller.wasHungUpOn(invite.callId()) || callee.wasHungUpOn(invite.callId())) {
                throw new Violation("the network has ended it");
            }
            hangUp(leg);
            report.count(COMPLETED);
        } catch (Violation | LabException e) {
            throw new Violation(station().name() + "'s call " + invite.callId() + ": " + e.getMessage());
        }
    }

    /** 403 and 404 would mean that a registration is lost. */
    private void checkRefusal(Optional<SipResponse> response) {
        report.count(response.map(refusal -> "calls refused with " + refusal.status())
                .orElse("calls without a response"));
        if (response.filter(refusal -> Set.of(403, 404).contains(refusal.status()))
                .isPresent()) {
            throw new Violation(station().name() + "'s INVITE got " + describe(response.get()));
        }
        Uninterruptibles.sleepUninterruptibly(MOMENT.multipliedBy(3));
    }

    private void bind(CallLeg leg, int kbps) {
        Stream.generate(() -> station().requests().poll(any -> true, Duration.ZERO))
                .takeWhile(Optional::isPresent)
                .forEach(stale -> {});
        TrafficFlowTemplate tft =
                MobileStation.tft(TftOperation.CREATE_NEW_TFT, new TokenParameter(leg.token(), Audio.FLOWS));
        GtpMessage accepted = Polling.until("the activation", () -> {
            GtpMessage response = station().activate(MEDIA, GREEDY, tft);
            String summary = Summaries.of(response);
            if (!response.cause().isAcceptance()
                    && !response.cause().equals(Cause.NO_RESOURCES_AVAILABLE)
                    && !summary.endsWith("rejection code 5")) {
                throw new Violation("its token got " + summary);
            }
            return Optional.of(response).filter(given -> given.cause().isAcceptance());
        });
        checkRate(Acceptance.read(accepted).qos(), kbps);
    }

    private void change(CallLeg leg, int kbps, int before) {
        Polling.until("the re-INVITE", () -> inDialog(leg, Method.INVITE, sdp(kbps), false));
        leg.send(Method.ACK, null);
        Polling.untilTrue(
                "the Update to " + kbps + " kbit/s",
                () -> station()
                        .requests()
                        .poll(any -> true, MOMENT)
                        .filter(request -> {
                            if (request.type() != MessageType.UPDATE_PDP_CONTEXT_REQUEST) {
                                throw new Violation("the gateway has sent " + Summaries.of(request));
                            }
                            return checkRate(GgsnUpdateRequest.read(request).qos(), Math.max(kbps, before))
                                    == coded(kbps);
                        })
                        .isPresent());
        Polling.untilTrue(
                "one decision at one PDF",
                () -> rest.ue(station().imsi())
                        .body()
                        .path("contexts")
                        .valueStream()
                        .filter(context -> context.path("state").asString().equals("AUTHORIZED"))
                        .map(context -> context.path("uplinkBps").asInt())
                        .toList()
                        .equals(List.of(1_000 * kbps + RTCP_BPS)));
    }

    private void hangUp(CallLeg leg) {
        AtomicBoolean repeated = new AtomicBoolean();
        Polling.until("the BYE", () -> inDialog(leg, Method.BYE, null, repeated.getAndSet(true)));
        Polling.until(
                "the Delete",
                () -> station()
                        .requests()
                        .poll(request -> request.type() == MessageType.DELETE_PDP_CONTEXT_REQUEST, MOMENT));
    }

    /** @param mayBeOver whether an earlier attempt can have ended the call */
    private Optional<SipResponse> inDialog(CallLeg leg, String method, @Nullable String sdp, boolean mayBeOver) {
        return caller.exchange(leg.newRequest(method), sdp).filter(response -> {
            boolean unknown = response.is(Status.DOES_NOT_EXIST) || response.is(Status.FORBIDDEN);
            if (unknown && !mayBeOver) {
                throw new Violation("its " + method + " got " + describe(response));
            }
            return unknown || response.is(Status.OK);
        });
    }

    @CanIgnoreReturnValue
    private long checkRate(QosProfile qos, int negotiatedKbps) {
        long given = Stream.of(QosProfile.Rate.values())
                .mapToLong(rate -> qos.kbps(rate).orElse(0))
                .max()
                .orElse(0);
        report.count("rates checked on the wire");
        if (given > coded(negotiatedKbps)) {
            throw new Violation("it has " + given + " kbit/s for " + negotiatedKbps + " and RTCP");
        }
        return given;
    }

    private MobileStation station() {
        return caller.ue().station();
    }

    private String sdp(int kbps) {
        return caller.ue().audio(port).withKbps(kbps).toSdp();
    }

    private static long coded(int kbps) {
        return (long) kbps + IntMath.divide(RTCP_BPS, 1_000, RoundingMode.UP);
    }

    private static String describe(SipResponse response) {
        return response.status() + " " + response.headers().lines("Warning");
    }
}

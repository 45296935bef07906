package org.imstier.lab.chaos;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.tunnel.CommonFlags;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.Phone;
import org.imstier.lab.sim.Sgsn;
import org.imstier.lab.support.Polling;
import org.imstier.sip.message.CallId;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Status;
import org.jspecify.annotations.Nullable;

/** A UE that, like a real one, repeats its requests and answers whatever comes. */
final class ChaosUe implements AutoCloseable {
    private static final Duration T1 = Duration.ofMillis(500);
    private static final int TRANSMISSIONS = 12;
    private static final int REGISTRATION_SECONDS = 3_600;

    private final LabUe ue;
    private final Set<CallId> hungUp = ConcurrentHashMap.newKeySet();
    private final Scheduler answering = new Scheduler("handset", 1);

    ChaosUe(Sgsn sgsn, int number) {
        MobileStation station = LabUe.newStation(sgsn, "chaos" + number, number);
        Polling.until(
                station.name() + "'s attachment",
                () -> Optional.of(station.attach(EndUserAddress.DYNAMIC_IPV4, CommonFlags.NONE)));
        this.ue = LabUe.of(station, event -> {});
        answering.every(Duration.ofMillis(20), this::answerOne);
        register(REGISTRATION_SECONDS);
    }

    LabUe ue() {
        return ue;
    }

    boolean wasHungUpOn(CallId call) {
        return hungUp.contains(call);
    }

    /** Empty if no final response comes. An INVITE's failure is acknowledged. */
    Optional<SipResponse> exchange(SipRequest request, @Nullable String sdp) {
        Phone phone = ue.phone();
        SipRequest sent = phone.send(request, sdp);
        for (int count = 1; count < TRANSMISSIONS; count++) {
            Optional<SipResponse> response = phone.pollFinalResponse(sent, T1);
            if (response.isPresent()) {
                return response;
            }
            phone.send(sent, null);
        }
        return Optional.empty();
    }

    @Override
    public void close() {
        try (ue;
                answering) {
            register(0);
            ue.station().deactivate(MobileStation.PRIMARY);
        }
    }

    private void register(int seconds) {
        Polling.until(
                ue.station().name() + "'s REGISTER for " + seconds + " s",
                () -> exchange(ue.phone().newRegister(seconds), null).filter(response -> response.is(Status.OK)));
    }

    /** Answers one waiting request. The SDP answer is the offer with this UE's own address. */
    private void answerOne() {
        ue.phone()
                .inbox()
                .poll(SipRequest.class::isInstance, Duration.ZERO)
                .map(SipRequest.class::cast)
                .ifPresent(request -> {
                    if (request.is(Method.BYE)) {
                        hungUp.add(request.callId());
                    }
                    if (!request.is(Method.ACK)) {
                        String answer = request.body().toUtf8().replaceAll("IN IP4 \\S+", "IN IP4 " + ue.address());
                        ue.phone().respond(request, Status.OK.code(), request.is(Method.INVITE) ? answer : null);
                    }
                });
    }
}

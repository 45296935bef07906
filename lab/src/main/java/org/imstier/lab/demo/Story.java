package org.imstier.lab.demo;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Nsapi;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.qos.TrafficClass;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.gtp.tft.TokenParameter;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.imstier.lab.sim.Audio;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.lab.sim.Sgsn;
import org.imstier.lab.sim.Ue;
import org.imstier.lab.support.RestClient;
import org.imstier.lab.wire.WireEvent;
import tools.jackson.databind.JsonNode;

/** Three UEs, two calls and one shared context, from attach to detach. A step that goes wrong ends it. */
public final class Story {
    private static final Nsapi MEDIA = new Nsapi(6);
    private static final QosProfile GREEDY = QosProfile.of(TrafficClass.CONVERSATIONAL, 256);
    static final int REGISTRATION_SECONDS = 600;
    private static final int FIRST_PORT = 49_170;
    private static final int SECOND_PORT = 49_180;

    private final Sgsn sgsn;
    private final RestClient rest;
    private final Consumer<WireEvent> events;
    private final Consumer<String> section;
    private final Checks checks;

    public Story(
            Sgsn sgsn, RestClient rest, Consumer<WireEvent> events, Consumer<String> section, Consumer<String> note) {
        this.sgsn = sgsn;
        this.rest = rest;
        this.events = events;
        this.section = section;
        this.checks = new Checks(rest, note);
    }

    public void run() {
        section.accept("1. Three UEs attach and register. Each is pinned to the PDF with the fewest UEs.");
        try (Ue alice = join("alice", 101);
                Ue bob = join("bob", 102);
                Ue carol = join("carol", 103)) {
            section.accept("2. Alice calls Bob. Each side's PDF issues a token.");
            PhoneCall first = alice.call(bob, FIRST_PORT);

            refuseBadTokens(alice, first);
            bindFirstCall(alice, bob, first);
            PhoneCall second = shareContext(alice, carol);
            hold(alice, bob, first);
            hangUp(alice, bob, first, second);

            section.accept("9. They deregister and detach. Each pin goes with its last holder.");
            Stream.of(alice, bob, carol).forEach(this::leave);
        }
    }

    private Ue join(String name, int number) {
        Ue ue = Ue.attach(sgsn, name, number, events);
        String pdf = checks.view(ue.address()).path("pdf").asString();
        ue.phone().register(REGISTRATION_SECONDS);
        checks.expect(
                "the PDF of " + ue.phone().identity(),
                pdf,
                checks.view(ue.phone().identity()).path("pdf").asString());
        return ue;
    }

    private void refuseBadTokens(Ue alice, PhoneCall call) {
        section.accept("3. Alice presents an altered token, and then Bob's. Neither gets her a context.");
        byte[] altered = call.caller().token().toByteArray();
        altered[altered.length - 1] ^= 1;
        for (Octets token : List.of(Octets.copyOf(altered), call.callee().token())) {
            GtpMessage response = alice.station().activate(MEDIA, GREEDY, tft(TftOperation.CREATE_NEW_TFT, token));
            checks.expect("the gateway's answer", Cause.USER_AUTHENTICATION_FAILED, response.cause());
        }
    }

    private void bindFirstCall(Ue alice, Ue bob, PhoneCall call) {
        section.accept("4. Both present their own token and ask for 256 kbit/s. They get what the call negotiated.");
        checks.expectGrant(
                41,
                alice.station()
                        .activate(
                                MEDIA,
                                GREEDY,
                                tft(TftOperation.CREATE_NEW_TFT, call.caller().token())));
        checks.expectGrant(
                41,
                bob.station()
                        .activate(
                                MEDIA,
                                GREEDY,
                                tft(TftOperation.CREATE_NEW_TFT, call.callee().token())));
        checks.expect("Bob's speech reaches Alice", true, speaks(bob, alice));
    }

    private PhoneCall shareContext(Ue alice, Ue carol) {
        section.accept("5. Alice also calls Carol, and adds that call to the same context. One decision covers both.");
        PhoneCall call = alice.call(carol, SECOND_PORT);
        // GTP has no code for 82 kbit/s; the next step up is 88.
        checks.expectGrant(
                88,
                alice.station()
                        .modify(
                                MEDIA,
                                GREEDY,
                                tft(TftOperation.NO_TFT_OPERATION, call.caller().token())));
        JsonNode view = checks.view(alice.address());
        checks.expect("Alice's sessionCount", 2, view.path("sessionCount").asInt());
        checks.expect(
                "her context's uplinkBps",
                81_200,
                view.at("/contexts/1/uplinkBps").asInt());
        return call;
    }

    private void hold(Ue alice, Ue bob, PhoneCall call) {
        section.accept("6. Alice puts Bob on hold. The rate stays reserved, and his speech no longer passes.");
        call.reInvite(
                alice.audio(FIRST_PORT).withDirection("sendonly").toSdp(),
                bob.audio(FIRST_PORT).withDirection("recvonly").toSdp());
        bob.station().expectUpdate();
        checks.expectKbps(88, alice.station().expectUpdate().qos());
        checks.expect("Bob's speech reaches Alice", false, speaks(bob, alice));
    }

    private void hangUp(Ue alice, Ue bob, PhoneCall first, PhoneCall second) {
        section.accept("7. The first call ends. Alice's context shrinks to the second, and Bob's is revoked.");
        first.hangUp();
        checks.expectKbps(41, alice.station().expectUpdate().qos());
        checks.expect(
                "the NSAPI that Bob loses", MEDIA, bob.station().expectDelete().nsapi());

        section.accept("8. Carol hangs up. After its last call, Alice's context is revoked too.");
        second.reversed().hangUp();
        checks.expect(
                "the NSAPI that Alice loses",
                MEDIA,
                alice.station().expectDelete().nsapi());
    }

    private void leave(Ue ue) {
        ue.phone().register(0);
        ue.station().deactivate(MobileStation.PRIMARY);
        checks.expect("GET /ues/" + ue.address(), 404, rest.ue(ue.address()).status());
    }

    private static boolean speaks(Ue from, Ue to) {
        return from.station().sendPacket(MEDIA, to.station(), FIRST_PORT).equals(Optional.of(MEDIA));
    }

    private static TrafficFlowTemplate tft(TftOperation operation, Octets token) {
        return MobileStation.tft(operation, new TokenParameter(token, Audio.FLOWS));
    }
}

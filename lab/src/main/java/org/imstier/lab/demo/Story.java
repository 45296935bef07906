package org.imstier.lab.demo;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Nsapi;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.gtp.tft.TokenParameter;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.imstier.lab.sim.Audio;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.PhoneCall;
import tools.jackson.databind.JsonNode;

/** Three UEs, two calls and one shared context, from attach to detach. A step that goes wrong ends it. */
public record Story(Stage stage) {
    private static final Nsapi MEDIA = new Nsapi(6);
    private static final int FIRST_PORT = 49_170;
    private static final int SECOND_PORT = 49_180;

    public void run() {
        stage.begin("1. Three UEs attach and register. Each is pinned to the PDF with the fewest UEs.");
        try (LabUe alice = join("alice", 101);
                LabUe bob = join("bob", 102);
                LabUe carol = join("carol", 103)) {
            stage.begin("2. Alice calls Bob. Each side's PDF issues a token.");
            PhoneCall first = alice.call(bob, FIRST_PORT);

            refuseBadTokens(alice, first);
            bindFirstCall(alice, bob, first);
            PhoneCall second = shareContext(alice, carol);
            hold(alice, bob, first);
            hangUp(alice, bob, first, second);

            stage.begin("9. They deregister and detach. Each pin goes with its last holder.");
            Stream.of(alice, bob, carol).forEach(this::leave);
        }
    }

    private LabUe join(String name, int number) {
        LabUe ue = stage.attach(name, number);
        String pdf = stage.view(ue.address()).path("pdf").asString();
        ue.phone().register(Stage.REGISTRATION_SECONDS);
        stage.expect(
                "the PDF of " + ue.phone().identity(),
                pdf,
                stage.view(ue.phone().identity()).path("pdf").asString());
        return ue;
    }

    private void refuseBadTokens(LabUe alice, PhoneCall call) {
        stage.begin("3. Alice presents an altered token, and then Bob's. Neither gets her a context.");
        byte[] altered = call.caller().token().toByteArray();
        altered[altered.length - 1] ^= 1;
        for (Octets token : List.of(Octets.copyOf(altered), call.callee().token())) {
            GtpMessage response = activate(alice, token);
            stage.expect("the gateway's answer", Cause.USER_AUTHENTICATION_FAILED, response.cause());
        }
    }

    private void bindFirstCall(LabUe alice, LabUe bob, PhoneCall call) {
        stage.begin("4. Both present their own token and ask for 256 kbit/s. They get what the call negotiated.");
        stage.expectGrant(41, activate(alice, call.caller().token()));
        stage.expectGrant(41, activate(bob, call.callee().token()));
        stage.expect("Bob's speech reaches Alice", true, speaks(bob, alice));
    }

    private PhoneCall shareContext(LabUe alice, LabUe carol) {
        stage.begin("5. Alice also calls Carol, and adds that call to the same context. One decision covers both.");
        PhoneCall call = alice.call(carol, SECOND_PORT);
        // GTP has no code for 82 kbit/s; the next step up is 88.
        TrafficFlowTemplate added =
                tft(TftOperation.NO_TFT_OPERATION, call.caller().token());
        stage.expectGrant(88, alice.station().modify(MEDIA, Stage.GREEDY, added));
        JsonNode view = stage.view(alice.address());
        stage.expect("Alice's sessionCount", 2, view.path("sessionCount").asInt());
        stage.expect(
                "her context's uplinkBps",
                81_200,
                view.at("/contexts/1/uplinkBps").asInt());
        return call;
    }

    private void hold(LabUe alice, LabUe bob, PhoneCall call) {
        stage.begin("6. Alice puts Bob on hold. The rate stays reserved, and his speech no longer passes.");
        call.reInvite(
                alice.audio(FIRST_PORT).withDirection("sendonly").toSdp(),
                bob.audio(FIRST_PORT).withDirection("recvonly").toSdp());
        bob.station().expectUpdate();
        stage.expectUpdate(88, alice);
        stage.expect("Bob's speech reaches Alice", false, speaks(bob, alice));
    }

    private void hangUp(LabUe alice, LabUe bob, PhoneCall first, PhoneCall second) {
        stage.begin("7. The first call ends. Alice's context shrinks to the second, and Bob's is revoked.");
        first.hangUp();
        stage.expectUpdate(41, alice);
        stage.expectDelete("Bob", MEDIA, bob);

        stage.begin("8. Carol hangs up. After its last call, Alice's context is revoked too.");
        second.reversed().hangUp();
        stage.expectDelete("Alice", MEDIA, alice);
    }

    private void leave(LabUe ue) {
        ue.phone().register(0);
        ue.station().deactivate(MobileStation.PRIMARY);
        stage.expectUnknown(ue.address());
    }

    private static GtpMessage activate(LabUe ue, Octets token) {
        return ue.station().activate(MEDIA, Stage.GREEDY, tft(TftOperation.CREATE_NEW_TFT, token));
    }

    private static boolean speaks(LabUe from, LabUe to) {
        return from.station().sendPacket(MEDIA, to.station(), FIRST_PORT).equals(Optional.of(MEDIA));
    }

    private static TrafficFlowTemplate tft(TftOperation operation, Octets token) {
        return MobileStation.tft(operation, new TokenParameter(token, Audio.FLOWS));
    }
}

package org.imstier.lab.demo;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Nsapi;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.tft.TokenParameter;
import org.imstier.gtp.tunnel.Acceptance;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.imstier.lab.sim.Audio;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.Status;

/** Two members in a group's call, on one shared tunnel, and someone who is no member. */
record GroupStory(Stage stage) {
    private static final Nsapi SHARED = new Nsapi(6);
    private static final int PORT = 49_190;

    void run() {
        stage.begin(
                "10. A conference server, 'team', and three more UEs attach. Dave and Erin are made members of its group.");
        try (LabUe team = register("team", 111);
                LabUe dave = register("dave", 112);
                LabUe erin = register("erin", 113);
                LabUe frank = register("frank", 114)) {
            setMembers(team, dave, erin);

            stage.begin(
                    "11. Both call the group, and join its context with their group tokens. They share one tunnel and one decision.");
            PhoneCall first = dave.call(team, PORT);
            GtpMessage daves = join(dave, first.caller().token());
            stage.expectGrant(41, daves);
            PhoneCall second = erin.call(team, PORT);
            GtpMessage erins = join(erin, second.caller().token());
            stage.expectGrant(88, erins);
            stage.expectUpdate(88, dave);
            TunnelEnd shared = Acceptance.read(daves).ggsn().user();
            stage.expect(
                    "Erin's tunnel is Dave's",
                    true,
                    shared.equals(Acceptance.read(erins).ggsn().user()));
            stage.expect("the server's speech reaches Erin", true, speaks(team, erin));

            stage.begin("12. Frank is no member. His call is refused, and Dave's token gets him nothing.");
            SipRequest invite = frank.phone()
                    .invite(team.phone().identity(), frank.audio(PORT).toSdp());
            frank.phone().expectResponse(invite, Status.FORBIDDEN.code());
            stage.expect(
                    "the gateway's answer",
                    Cause.USER_AUTHENTICATION_FAILED,
                    join(frank, first.caller().token()).cause());

            stage.begin("13. Dave hangs up. Only his flows leave the context, which goes with its last member.");
            first.hangUp();
            stage.expectUpdate(41, erin);
            stage.expectDelete("Dave", SHARED, dave);
            stage.expect("the server's speech reaches Erin", true, speaks(team, erin));
            second.hangUp();
            stage.expectDelete("Erin", SHARED, erin);
            for (LabUe ue : List.of(team, dave, erin, frank)) {
                ue.phone().register(0);
                ue.station().deactivate(MobileStation.PRIMARY);
            }
        }
    }

    private LabUe register(String name, int number) {
        LabUe ue = stage.attach(name, number);
        ue.phone().register(Stage.REGISTRATION_SECONDS);
        return ue;
    }

    private void setMembers(LabUe server, LabUe... members) {
        Map<String, Object> group = Map.of(
                "uri",
                server.phone().identity(),
                "members",
                Stream.of(members).map(ue -> ue.phone().identity()).toList());
        stage.expect(
                "PUT /groups/team", 200, stage.rest().put("/groups/team", group).status());
    }

    private static GtpMessage join(LabUe ue, Octets token) {
        return ue.station().join(SHARED, ue.address(), Stage.GREEDY, new TokenParameter(token, Audio.FLOWS));
    }

    private static boolean speaks(LabUe server, LabUe member) {
        return server.station()
                .sendPacket(MobileStation.PRIMARY, member.station(), PORT)
                .equals(Optional.of(SHARED));
    }
}

package org.imstier.lab.demo;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Nsapi;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.qos.TrafficClass;
import org.imstier.gtp.tft.TokenParameter;
import org.imstier.gtp.tunnel.Acceptance;
import org.imstier.lab.sim.Audio;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.lab.sim.Sgsn;
import org.imstier.lab.sim.Ue;
import org.imstier.lab.support.RestClient;
import org.imstier.lab.wire.WireEvent;
import org.imstier.sip.message.Status;

/** Two members in a group's call, on one shared tunnel, and someone who is no member. */
public final class GroupStory {
    private static final Nsapi SHARED = new Nsapi(6);
    private static final QosProfile GREEDY = QosProfile.of(TrafficClass.CONVERSATIONAL, 256);
    private static final int PORT = 49_190;

    private final Sgsn sgsn;
    private final RestClient rest;
    private final Consumer<WireEvent> events;
    private final Consumer<String> section;
    private final Checks checks;

    public GroupStory(
            Sgsn sgsn, RestClient rest, Consumer<WireEvent> events, Consumer<String> section, Consumer<String> note) {
        this.sgsn = sgsn;
        this.rest = rest;
        this.events = events;
        this.section = section;
        this.checks = new Checks(rest, note);
    }

    public void run() {
        section.accept(
                "10. A conference server, 'team', and three more UEs attach. Dave and Erin are made members of its group.");
        try (Ue team = register("team", 111);
                Ue dave = register("dave", 112);
                Ue erin = register("erin", 113);
                Ue frank = register("frank", 114)) {
            setMembers(team, dave, erin);

            section.accept(
                    "11. Both call the group, and join its context with their group tokens. They share one tunnel and one decision.");
            PhoneCall first = dave.call(team, PORT);
            GtpMessage daves = join(dave, first.caller().token());
            checks.expectGrant(41, daves);
            PhoneCall second = erin.call(team, PORT);
            GtpMessage erins = join(erin, second.caller().token());
            checks.expectGrant(88, erins);
            checks.expectKbps(88, dave.station().expectUpdate().qos());
            checks.expect(
                    "Erin's tunnel is Dave's",
                    true,
                    Acceptance.read(erins)
                            .ggsn()
                            .user()
                            .equals(Acceptance.read(daves).ggsn().user()));
            checks.expect("the server's speech reaches Erin", true, speaks(team, erin));

            section.accept("12. Frank is no member. His call is refused, and Dave's token gets him nothing.");
            frank.phone()
                    .expectResponse(
                            frank.phone()
                                    .invite(
                                            team.phone().identity(),
                                            frank.audio(PORT).toSdp()),
                            Status.FORBIDDEN.code());
            checks.expect(
                    "the gateway's answer",
                    Cause.USER_AUTHENTICATION_FAILED,
                    join(frank, first.caller().token()).cause());

            section.accept("13. Dave hangs up. Only his flows leave the context, which goes with its last member.");
            first.hangUp();
            checks.expectKbps(41, erin.station().expectUpdate().qos());
            checks.expect(
                    "the NSAPI that Dave loses",
                    SHARED,
                    dave.station().expectDelete().nsapi());
            checks.expect("the server's speech reaches Erin", true, speaks(team, erin));
            second.hangUp();
            checks.expect(
                    "the NSAPI that Erin loses",
                    SHARED,
                    erin.station().expectDelete().nsapi());
            for (Ue ue : List.of(team, dave, erin, frank)) {
                ue.phone().register(0);
                ue.station().deactivate(MobileStation.PRIMARY);
            }
        }
    }

    private Ue register(String name, int number) {
        Ue ue = Ue.attach(sgsn, name, number, events);
        ue.phone().register(Story.REGISTRATION_SECONDS);
        return ue;
    }

    private void setMembers(Ue server, Ue... members) {
        Map<String, Object> group = Map.of(
                "uri",
                server.phone().identity(),
                "members",
                Stream.of(members).map(ue -> ue.phone().identity()).toList());
        checks.expect("PUT /groups/team", 200, rest.put("/groups/team", group).status());
    }

    private static GtpMessage join(Ue ue, Octets token) {
        return ue.station().join(SHARED, ue.address(), GREEDY, new TokenParameter(token, Audio.FLOWS));
    }

    private static boolean speaks(Ue server, Ue member) {
        return server.station()
                .sendPacket(MobileStation.PRIMARY, member.station(), PORT)
                .equals(Optional.of(SHARED));
    }
}

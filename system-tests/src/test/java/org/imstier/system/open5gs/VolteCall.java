package org.imstier.system.open5gs;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.sim.Phone;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.sip.message.SipRequest;

/** A call between two attached UEs, which knows the bearers that each should have for it. */
final class VolteCall {
    /** A registered phone. Its SIP goes over IPv4, and its media from {@code media}. */
    record Party(AttachedUe ue, Phone phone, IpAddress media) {}

    private final Party caller;
    private final Party callee;
    private final int port;
    private final PhoneCall call;
    private boolean video;

    /** The callee receives on {@code port} + 1000. */
    VolteCall(Party caller, Party callee, int port, Runnable whileRinging) {
        this.caller = caller;
        this.callee = callee;
        this.port = port;
        SipRequest sent = caller.phone().invite(callee.phone().identity(), sdp(caller, "sendrecv"));
        SipRequest invite = callee.phone().expectRequest("INVITE");
        callee.phone().respond(invite, 180, null);
        caller.phone().expectResponse(sent, 180);
        whileRinging.run();
        call = PhoneCall.answer(caller.phone(), sent, callee.phone(), invite, sdp(callee, "sendrecv"), null);
    }

    void hold() {
        call.reInvite(sdp(caller, "sendonly"), sdp(callee, "recvonly"));
    }

    void addVideo() {
        video = true;
        call.reInvite(sdp(caller, "sendrecv"), sdp(callee, "sendrecv"));
    }

    void hangUp() {
        call.hangUp();
    }

    /**
     * Waits until each party has one bearer for each medium of these calls, with its QCI and its filters, and no other.
     */
    static void awaitBearersOf(VolteCall... calls) {
        for (Party party : List.of(calls[0].caller, calls[0].callee)) {
            Map<Set<String>, Integer> expected = new HashMap<>();
            Stream.of(calls)
                    .forEach(call ->
                            call.media().forEach(medium -> expected.put(call.destinations(party, medium), medium + 1)));
            party.ue().awaitBearers(all -> {
                assertThat(all)
                        .map(bearer -> Map.entry(destinations(bearer), bearer.qci()))
                        .containsExactlyInAnyOrderElementsOf(expected.entrySet());
                assertThat(all)
                        .allMatch(bearer -> bearer.filters().size() == 4
                                && bearer.guaranteedKbps() >= (bearer.qci() == 1 ? 38 : 384));
            });
        }
    }

    /** Sends RTP each way, up the sender's bearer for it, and sees it come down the receiver's. */
    void passRtp(Sgw sgw) {
        for (int medium : media()) {
            for (Party from : List.of(caller, callee)) {
                Party to = other(from);
                assertThat(sgw.carry(
                                from.ue(),
                                bearerOf(from, medium),
                                from.media().withPort(portOf(from, medium)),
                                to.ue(),
                                to.media().withPort(portOf(to, medium))))
                        .as("the bearer on which RTP reaches %s", to.media())
                        .isEqualTo(bearerOf(to, medium));
            }
        }
    }

    private int bearerOf(Party party, int medium) {
        return Iterables.getOnlyElement(Maps.filterValues(
                        party.ue().bearers(), bearer -> destinations(bearer).equals(destinations(party, medium)))
                .keySet());
    }

    /** SDP says only where packets go, and the two P-CSCFs differ in what they say of the source. */
    private Set<String> destinations(Party party, int medium) {
        Party other = other(party);
        return Stream.of(0, 1)
                .flatMap(flow -> Stream.of(
                        "down " + party.media() + " " + (portOf(party, medium) + flow),
                        "up " + other.media() + " " + (portOf(other, medium) + flow)))
                .collect(Collectors.toSet());
    }

    private static Set<String> destinations(RadioBearer bearer) {
        return bearer.filters().stream()
                .map(filter -> filter.replaceFirst("^down 17 from .* to ", "down ")
                        .replaceFirst("^up 17 from (.*) to .*", "up $1"))
                .collect(Collectors.toSet());
    }

    /** 0 is audio, and 1 video. */
    private List<Integer> media() {
        return video ? List.of(0, 1) : List.of(0);
    }

    private Party other(Party party) {
        return party.phone().equals(caller.phone()) ? callee : caller;
    }

    private int portOf(Party party, int medium) {
        return port + 2 * medium + (party.phone().equals(caller.phone()) ? 0 : 1000);
    }

    private String sdp(Party party, String direction) {
        String address = (party.media().isV4() ? "IN IP4 " : "IN IP6 ") + party.media();
        String common = "b=RS:600\r\nb=RR:2000\r\n";
        return "v=0\r\no=- 1 1 " + address + "\r\ns=-\r\nc=" + address + "\r\nt=0 0\r\n"
                + "m=audio " + portOf(party, 0) + " RTP/AVP 97\r\nb=AS:38\r\n" + common + "a=rtpmap:97 AMR/8000\r\na="
                + direction + "\r\n"
                + (video
                        ? "m=video " + portOf(party, 1) + " RTP/AVP 99\r\nb=AS:384\r\n" + common
                                + "a=rtpmap:99 H264/90000\r\na=" + direction + "\r\n"
                        : "");
    }
}

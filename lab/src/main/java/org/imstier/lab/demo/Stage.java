package org.imstier.lab.demo;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.common.id.Nsapi;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.qos.TrafficClass;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.Sgsn;
import org.imstier.lab.support.LabException;
import org.imstier.lab.support.RestClient;
import org.imstier.lab.wire.Ladder;
import tools.jackson.databind.JsonNode;

/** Where a story of the demo plays and is told. A check that fails ends the story. */
public record Stage(Sgsn sgsn, RestClient rest, Ladder ladder) {
    static final int REGISTRATION_SECONDS = 600;
    static final QosProfile GREEDY = QosProfile.of(TrafficClass.CONVERSATIONAL, 256);

    LabUe attach(String name, int number) {
        return LabUe.attach(sgsn, name, number, ladder);
    }

    void begin(String step) {
        ladder.section(step);
    }

    void expectUpdate(long kbps, LabUe ue) {
        expectKbps(kbps, ue.station().expectUpdate().qos());
    }

    void expectDelete(String name, Nsapi nsapi, LabUe ue) {
        expect(
                "the NSAPI that " + name + " loses",
                nsapi,
                ue.station().expectDelete().nsapi());
    }

    void expect(String what, Object expected, Object actual) {
        if (!expected.equals(actual)) {
            throw new LabException(what + " is " + actual + ", and should be " + expected);
        }
        ladder.note("ok: " + what + ": " + actual);
    }

    void expectUnknown(Object ue) {
        expect("GET /ues/" + ue, 404, rest.ue(ue).status());
    }

    void expectGrant(long kbps, GtpMessage response) {
        expectKbps(kbps, MobileStation.accepted(response).qos());
    }

    private void expectKbps(long kbps, QosProfile qos) {
        expect(
                "the context's maximum and guaranteed kbit/s",
                Long.toString(kbps),
                Stream.of(QosProfile.Rate.values())
                        .map(rate -> Long.toString(qos.kbps(rate).orElse(0)))
                        .distinct()
                        .collect(Collectors.joining(" and ")));
    }

    JsonNode view(Object ue) {
        RestClient.Reply reply = rest.ue(ue);
        if (reply.status() != 200) {
            throw new LabException("GET /ues/" + ue + " got " + reply.body());
        }
        return reply.body();
    }
}

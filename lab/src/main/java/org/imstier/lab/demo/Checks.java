package org.imstier.lab.demo;

import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.support.LabException;
import org.imstier.lab.support.RestClient;
import tools.jackson.databind.JsonNode;

/** Compares what happens in a story with what should. A step that goes wrong ends it. */
record Checks(RestClient rest, Consumer<String> note) {
    void expect(String what, Object expected, Object actual) {
        if (!expected.equals(actual)) {
            throw new LabException(what + " is " + actual + ", and should be " + expected);
        }
        note.accept("ok: " + what + ": " + actual);
    }

    void expectGrant(long kbps, GtpMessage response) {
        expectKbps(kbps, MobileStation.accepted(response).qos());
    }

    void expectKbps(long kbps, QosProfile qos) {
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

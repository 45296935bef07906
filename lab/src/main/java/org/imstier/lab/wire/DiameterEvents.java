package org.imstier.lab.wire;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.common.FlowAvps;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.GroupRequest;
import org.imstier.lab.wire.WireEvent.Lane;
import org.imstier.policy.decision.Decision;
import org.jspecify.annotations.Nullable;

/** Turns the messages on one PDF's link into events between that PDF and the node at the far end of the master. */
final class DiameterEvents {
    private final Consumer<WireEvent> events;
    /** Who sent each request that has no answer yet, by its end-to-end id. */
    private final Map<Long, Lane> requesters = new ConcurrentHashMap<>();

    DiameterEvents(Consumer<WireEvent> events) {
        this.events = events;
    }

    void onMessage(DiameterMessage message, boolean towardPdf, Lane pdf) {
        Lane origin = Lane.of(message.origin().host()).orElse(Lane.MASTER);
        long id = message.header().endToEnd();
        if (message.header().isRequest()) {
            requesters.put(id, origin);
            Lane addressee = towardPdf
                    ? pdf
                    : message.avps()
                            .find(BaseAvps.DESTINATION_HOST, Avp::identity)
                            .flatMap(Lane::of)
                            .orElse(Lane.MASTER);
            emit(origin, addressee, request(message));
        } else {
            emit(origin, requireNonNullElse(requesters.remove(id), Lane.MASTER), answer(message));
        }
    }

    private void emit(Lane from, Lane to, List<String> lines) {
        if (from != to) {
            events.accept(new WireEvent(from, to, lines.get(0), lines.subList(1, lines.size())));
        }
    }

    private static List<String> request(DiameterMessage message) {
        return switch (message.command()) {
            case GQ_AA, RX_AA -> List.of("AAR " + describe(AaRequest.read(message)));
            case GX_CREDIT_CONTROL ->
                List.of(describe(CreditControlRequest.read(message))
                        + GroupRequest.read(message)
                                .map(group -> ", group "
                                        + Summaries.shortId(group.group().toString()) + " with "
                                        + group.members().size() + " joined")
                                .orElse(""));
            case GX_RE_AUTH ->
                BearerDecision.isIn(message.avps())
                        ? decision("RAR", BearerDecision.read(message.avps()))
                        : List.of("RAR");
            default -> List.of(nameOf(message));
        };
    }

    private static List<String> answer(DiameterMessage message) {
        String head = nameOf(message).substring(0, 2) + "A " + message.result();
        Avps avps = message.avps();
        if (BearerDecision.isIn(avps)) {
            return decision(head, BearerDecision.read(avps));
        }
        return List.of(head
                + avps.find(FlowAvps.AUTHORIZATION_TOKEN, avp -> ", " + Summaries.token(avp.data()))
                        .or(() -> avps.find(BaseAvps.ERROR_MESSAGE, avp -> ": " + avp.text()))
                        .orElse(""));
    }

    /** The name of the request without its application, such as "AAR". */
    private static String nameOf(DiameterMessage message) {
        return message.command().abbreviation().replaceFirst(".* ", "");
    }

    private static String describe(AaRequest request) {
        return "for " + request.ue().address()
                + request.service().components().stream()
                        .map(component -> ", " + lower(component.type()) + " " + lower(component.status()))
                        .collect(Collectors.joining());
    }

    private static String describe(CreditControlRequest request) {
        StringJoiner line = new StringJoiner(", ").add("CCR " + lower(request.type()));
        if (request.ue().address() != null) {
            line.add("IMSI " + request.ue().imsi() + " at " + request.ue().address());
        }
        BearerEvent event = request.event();
        if (event != null) {
            line.add(lower(event.operation()) + " of NSAPI " + event.nsapi());
        }
        return line.toString();
    }

    private static List<String> decision(String head, BearerDecision given) {
        Decision decision = given.decision();
        String verdict = given.action() == BearerDecision.Action.REVOKE
                ? "revoke the context"
                : decision.rules().isEmpty()
                        ? "no flows are left"
                        : "QCI " + decision.qos().qosClass().qci() + ", "
                                + decision.qos().rate();
        Map<String, List<String>> byCall = decision.rules().stream()
                .collect(Collectors.groupingBy(
                        rule -> Summaries.shortId(rule.name()),
                        LinkedHashMap::new,
                        Collectors.mapping(
                                rule -> rule.flow().qos().rate().uplink() + " "
                                        + lower(rule.flow().gate()),
                                Collectors.toList())));
        List<String> lines = new ArrayList<>(List.of(head + ", DECISION " + decision.version() + ": " + verdict));
        byCall.forEach((call, flows) -> lines.add("flows of " + call + ": " + String.join(" + ", flows)));
        return lines;
    }

    private static String lower(@Nullable Object value) {
        return String.valueOf(value).toLowerCase(Locale.ROOT);
    }
}

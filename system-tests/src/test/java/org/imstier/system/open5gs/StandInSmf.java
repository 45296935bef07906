package org.imstier.system.open5gs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.system.support.DiameterCodes.ALLOCATION_RETENTION_PRIORITY;
import static org.imstier.system.support.DiameterCodes.CALLED_STATION_ID;
import static org.imstier.system.support.DiameterCodes.CHARGING_RULE_DEFINITION;
import static org.imstier.system.support.DiameterCodes.CHARGING_RULE_INSTALL;
import static org.imstier.system.support.DiameterCodes.CHARGING_RULE_NAME;
import static org.imstier.system.support.DiameterCodes.CHARGING_RULE_REMOVE;
import static org.imstier.system.support.DiameterCodes.FLOW_DESCRIPTION;
import static org.imstier.system.support.DiameterCodes.FLOW_DIRECTION;
import static org.imstier.system.support.DiameterCodes.FLOW_INFORMATION;
import static org.imstier.system.support.DiameterCodes.FRAMED_IP_ADDRESS;
import static org.imstier.system.support.DiameterCodes.GUARANTEED_BITRATE_DL;
import static org.imstier.system.support.DiameterCodes.MAX_REQUESTED_BANDWIDTH_DL;
import static org.imstier.system.support.DiameterCodes.ORIGIN_REALM;
import static org.imstier.system.support.DiameterCodes.PRIORITY_LEVEL;
import static org.imstier.system.support.DiameterCodes.PRODUCT_NAME;
import static org.imstier.system.support.DiameterCodes.QOS_CLASS_IDENTIFIER;
import static org.imstier.system.support.DiameterCodes.QOS_INFORMATION;
import static org.imstier.system.support.RawAvp.avp;

import com.google.common.collect.Maps;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntUnaryOperator;
import org.imstier.common.net.IpAddress;
import org.imstier.system.support.Pcc;
import org.imstier.system.support.RawAvp;
import org.imstier.system.support.RawDiameter;
import org.imstier.system.support.RawMessage;

/**
 * A Gx gateway with the habits of Open5GS 2.7's SMF that docs/guides/open5gs.md lists, for where no build of that is at
 * hand.
 */
final class StandInSmf implements PacketCore {
    private static final int PCC_RULE_EVENT = 5142;

    private final RawDiameter link = RawDiameter.inRealm("localdomain", "smf", avp(PRODUCT_NAME, "freeDiameter"));
    private final Radio radio = new Radio();
    private final Map<String, Session> sessions = new ConcurrentHashMap<>();
    private final AtomicInteger addresses = new AtomicInteger();

    private record Session(AttachedUe ue, String apn, Map<String, Bearer> byRule) {}

    /** The SMF's own view. Its id is 0 until the radio has answered. */
    private static final class Bearer {
        private int id;
        private RadioBearer content;
    }

    StandInSmf() {
        link.answerAll(this::reAuthorize);
    }

    @Override
    public String identity() {
        return link.host();
    }

    @Override
    public Radio radio() {
        return radio;
    }

    @Override
    public AttachedUe attach(String imsi, String apn, boolean dualStack) {
        assertThat(link.capabilities().one(ORIGIN_REALM).text())
                .as("the only realm whose requests the SMF sends to this peer")
                .isEqualTo("localdomain");
        sessions.values()
                .removeIf(former ->
                        former.ue().imsi().equals(imsi) && former.apn().equals(apn));
        int number = addresses.incrementAndGet();
        AttachedUe ue = new AttachedUe(
                imsi,
                IpAddress.of("127.48." + number / 200 + "." + (1 + number % 200)),
                dualStack ? IpAddress.of("2001:db8:48:" + number + "::1") : null);
        String id = link.newSession();
        Session session = new Session(ue, apn, new HashMap<>());
        sessions.put(id, session);
        RawMessage request =
                Pcc.attach(link, id, avp(FRAMED_IP_ADDRESS, ue.ipv4()), Pcc.imsi(imsi), avp(CALLED_STATION_ID, apn));
        apply(session, link.tell(dualStack ? request.with(Pcc.ipv6(ue.ipv6().toString())) : request));
        return ue;
    }

    @Override
    public void detach(AttachedUe ue) {
        for (String id : List.copyOf(
                Maps.filterValues(sessions, session -> session.ue().ipv4().equals(ue.ipv4()))
                        .keySet())) {
            sessions.remove(id);
            link.ask(Pcc.detach(link, id));
        }
    }

    @Override
    public void close() throws IOException {
        link.close();
        radio.close();
    }

    private synchronized int reAuthorize(RawMessage request) {
        Session session = sessions.get(request.session());
        if (session == null) {
            return 5002;
        }
        List<RawAvp> rules = request.all(CHARGING_RULE_INSTALL, CHARGING_RULE_DEFINITION);
        boolean overflows = rules.size()
                                + request.all(CHARGING_RULE_REMOVE, CHARGING_RULE_NAME)
                                        .size()
                        > 8
                || rules.stream().anyMatch(rule -> {
                    Bearer known =
                            session.byRule().get(rule.one(CHARGING_RULE_NAME).text());
                    return read(rule).filters().size()
                                    + (known == null
                                            ? 0
                                            : known.content.filters().size())
                            >= 15;
                });
        if (overflows) {
            radio.fault("an RAR has too many rules or filters");
            return PCC_RULE_EVENT;
        }
        apply(session, request);
        return 2001;
    }

    private synchronized void apply(Session session, RawMessage message) {
        message.all(CHARGING_RULE_REMOVE, CHARGING_RULE_NAME).forEach(name -> remove(session, name.text()));
        for (RawAvp rule : message.all(CHARGING_RULE_INSTALL, CHARGING_RULE_DEFINITION)) {
            String name = rule.one(CHARGING_RULE_NAME).text();
            Bearer known = session.byRule().get(name);
            if (known == null) {
                create(session, name, read(rule));
            } else {
                update(session.ue(), known, read(rule));
            }
        }
    }

    private void create(Session session, String name, RadioBearer rule) {
        if (rule.filters().isEmpty() || session.byRule().size() == 3) {
            radio.fault("rule " + name + " was dropped");
            return;
        }
        Bearer bearer = new Bearer();
        bearer.content = rule;
        session.byRule().put(name, bearer);
        overTheRadio(session.ue(), () -> bearer.id = session.ue().add(rule));
    }

    /** Filters are only added, and the QCI and the ARP change only together with a rate. */
    private void update(AttachedUe ue, Bearer bearer, RadioBearer rule) {
        RadioBearer old = bearer.content;
        List<String> added = rule.filters().stream()
                .filter(filter -> !old.filters().contains(filter))
                .toList();
        boolean newRate = (rule.maximumKbps() > 0 && rule.maximumKbps() != old.maximumKbps())
                || (rule.guaranteedKbps() > 0 && rule.guaranteedKbps() != old.guaranteedKbps());
        if (!newRate && added.isEmpty()) {
            return;
        }
        RadioBearer qos = newRate ? rule : old;
        RadioBearer update = new RadioBearer(qos.qci(), qos.priority(), qos.maximumKbps(), qos.guaranteedKbps(), added);
        bearer.content = old.updatedBy(update);
        int id = bearer.id;
        overTheRadio(ue, () -> {
            if (ue.bearers().computeIfPresent(id, (same, present) -> present.updatedBy(update)) == null) {
                radio.fault("an update went to bearer " + id);
            }
        });
    }

    private void remove(Session session, String name) {
        Bearer bearer = session.byRule().get(name);
        if (bearer != null) {
            int id = bearer.id;
            overTheRadio(session.ue(), () -> {
                session.byRule().remove(name);
                if (session.ue().bearers().remove(id) == null) {
                    radio.fault("a removal went to bearer " + id);
                }
            });
        }
    }

    private void overTheRadio(AttachedUe ue, Runnable outcome) {
        radio.run(ue, () -> {
            synchronized (this) {
                outcome.run();
            }
        });
    }

    private static RadioBearer read(RawAvp rule) {
        IntUnaryOperator kbps = code -> rule.all(QOS_INFORMATION, code).stream()
                .mapToInt(rate -> rate.number() / 1000)
                .findFirst()
                .orElse(0);
        return new RadioBearer(
                rule.one(QOS_INFORMATION, QOS_CLASS_IDENTIFIER).number(),
                rule.one(QOS_INFORMATION, ALLOCATION_RETENTION_PRIORITY, PRIORITY_LEVEL)
                        .number(),
                kbps.applyAsInt(MAX_REQUESTED_BANDWIDTH_DL),
                kbps.applyAsInt(GUARANTEED_BITRATE_DL),
                rule.all(FLOW_INFORMATION).stream()
                        .map(flow -> flow.one(FLOW_DESCRIPTION)
                                .text()
                                .replace("permit out", flow.one(FLOW_DIRECTION).number() == 1 ? "down" : "up"))
                        .toList());
    }
}

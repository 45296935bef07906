package org.imstier.system.open5gs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.support.DiameterCodes.CALLED_STATION_ID;
import static org.imstier.system.support.DiameterCodes.CHARGING_RULE_DEFINITION;
import static org.imstier.system.support.DiameterCodes.CHARGING_RULE_INSTALL;
import static org.imstier.system.support.DiameterCodes.CHARGING_RULE_NAME;
import static org.imstier.system.support.DiameterCodes.CHARGING_RULE_REMOVE;
import static org.imstier.system.support.DiameterCodes.FRAMED_IP_ADDRESS;
import static org.imstier.system.support.DiameterCodes.RAR;
import static org.imstier.system.support.DiameterCodes.RATING_GROUP;
import static org.imstier.system.support.Pcc.attach;
import static org.imstier.system.support.Pcc.attached;
import static org.imstier.system.support.Pcc.detach;
import static org.imstier.system.support.RawAvp.avp;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.imstier.common.net.IpAddress;
import org.imstier.system.support.Api;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Pcc;
import org.imstier.system.support.PolicyInForce;
import org.imstier.system.support.RawDiameter;
import org.imstier.system.support.RawMessage;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The operator's rules at a standard gateway, and what outlives the services. */
@ExtendWith(Lab.class)
class UeRulesIT {
    private static final String CAMERAS =
            "{'qci': 3, 'arp': 5, 'rate': '2 Mbit/s', 'guaranteed-rate': '1 Mbit/s', 'gate': 'downlink', 'rating-group': 7, 'filters': ['permit out ip from 192.0.2.0/24 to any']}";

    @AutoClose
    private final RawDiameter gateway = new RawDiameter("pgw");

    private final Api api = new Api();
    private final IpAddress ue = Pcc.newAddress();
    private final String rules = "/ues/" + ue + "/rules";

    @Test
    void theAnswerThatOpensASessionHasItsProfilesRules() throws IOException {
        try (PolicyInForce policy = new PolicyInForce(
                "rules: [{name: zero-rated}, {name: web, qci: 8, filters: permit out tcp from any 443 to any}]")) {
            String gx = gateway.newSession();
            RawMessage cca = gateway.tell(attach(gateway, gx, avp(FRAMED_IP_ADDRESS, ue)));

            assertThat(cca.one(CHARGING_RULE_INSTALL, CHARGING_RULE_NAME).text())
                    .isEqualTo("zero-rated");
            assertThat(Pcc.names(cca)).containsExactly("web");
            gateway.expectNothing();

            policy.save("rules:\n  - {name: web, qci: 3}".getBytes(UTF_8));
            assertThat(policy.faults()).hasSize(2).allMatch(fault -> fault.contains("line 2: rules: rate is missing"));
            api.call("DELETE", rules + "/zero-rated", null).ok();
            assertThat(gateway.accept(RAR)
                            .one(CHARGING_RULE_REMOVE, CHARGING_RULE_NAME)
                            .text())
                    .isEqualTo("zero-rated");
            gateway.tell(detach(gateway, gx));
        }
    }

    @Test
    void aRuleIsPushedAtOnceAndOutlivesItsPdf() {
        String gx = attached(gateway, ue);

        assertThat(api.call("PUT", rules + "/my-cameras", CAMERAS)
                        .ok()
                        .at("/rules/0/state")
                        .asString())
                .isEqualTo("PENDING");

        RawMessage rar = gateway.accept(RAR);
        assertThat(Pcc.rules(rar))
                .containsExactly("cameras QCI 3 ARP 5 MBR 2000000/2000000 GBR 1000000/1000000 gate 1");
        assertThat(Pcc.filters(rar))
                .containsExactly(
                        "1 permit out ip from 192.0.2.0/24 to any", "2 permit out ip from 192.0.2.0/24 to any");
        assertThat(rar.one(CHARGING_RULE_INSTALL, CHARGING_RULE_DEFINITION, RATING_GROUP)
                        .number())
                .isEqualTo(7);
        await().until(() -> api.get(rules).at("/rules/0/state").asString().equals("INSTALLED"));
        Lab.kill(Lab.pdfOf(ue));
        Lab.restore();

        api.call("PUT", rules + "/my-cameras", CAMERAS).ok();
        gateway.expectNothing();
        api.call("DELETE", rules + "/my-cameras", null).ok();
        assertThat(Pcc.rules(gateway.accept(RAR))).containsExactly("cameras removed");
        gateway.tell(detach(gateway, gx));
    }

    @Test
    void anImsiNamesEverySessionOfTheUeUnlessAnApnIsGiven() {
        String imsi = Pcc.newImsi();
        List<String> sessions = List.of(gateway.newSession(), gateway.newSession());
        gateway.tell(attach(gateway, sessions.get(0), avp(FRAMED_IP_ADDRESS, ue), Pcc.imsi(imsi)));
        gateway.tell(attach(
                gateway,
                sessions.get(1),
                avp(FRAMED_IP_ADDRESS, Pcc.newAddress()),
                Pcc.imsi(imsi),
                avp(CALLED_STATION_ID, "internet")));
        gateway.acceptAll();
        Function<String, List<String>> apnsAfterPutting = path -> api.call("PUT", path, "{}")
                .ok()
                .path("rules")
                .valueStream()
                .map(rule -> rule.path("apn").asString())
                .toList();

        assertThat(apnsAfterPutting.apply("/ues/" + imsi + "/rules/a")).containsExactly("ims", "internet");
        assertThat(apnsAfterPutting.apply("/ues/" + imsi + "/rules/b?apn=internet"))
                .containsExactly("internet");
        assertThat(apnsAfterPutting.apply(rules + "/c")).containsExactly("ims");
        assertThat(api.call("PUT", rules + "/d?apn=internet", "{}").status()).isEqualTo(409);
        sessions.forEach(session -> gateway.tell(detach(gateway, session)));
    }

    @Test
    void aBadRuleIsRefusedWithItsFieldAndChangesNothing() {
        assertThat(api.call("PUT", rules + "/cameras", CAMERAS).status()).isEqualTo(404);
        String gx = attached(gateway, ue);

        Map.of(
                        CAMERAS.replace("'2 Mbit/s'", "2000"),
                        "400 rate: '2000' needs a unit",
                        CAMERAS.replace("'qci': 3", "'qci': [3]"),
                        "400 qci: expected a single value",
                        CAMERAS.replace("to any", "to nowhere"),
                        "400 filters: ",
                        CAMERAS.replace("'gate'", "'gates'"),
                        "400 'gates' is not one of",
                        "{'name': 'other'}",
                        "400 name: it differs",
                        "[]",
                        "400 the body has the wrong type",
                        "{",
                        "400 the body is not valid JSON")
                .forEach((body, problem) -> assertThat(
                                api.call("PUT", rules + "/cameras", body).problem())
                        .startsWith(problem));

        gateway.expectNothing();
        assertThat(api.get(rules).path("rules")).isEmpty();
        gateway.tell(detach(gateway, gx));
    }
}

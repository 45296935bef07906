package org.imstier.system.open5gs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.imstier.system.support.Api;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Pcc;
import org.imstier.system.support.PolicyInForce;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The operator's rules become bearers at Open5GS's SMF. */
@ExtendWith(Lab.class)
class Open5gsRulesIT {
    private static final String CAMERAS =
            "{'qci': 3, 'rate': '%s', 'filters': ['permit out udp from 192.0.2.0/24 %s to any']}";

    @RegisterExtension
    final PacketCores cores = new PacketCores();

    private final Api api = new Api();

    @Test
    void aProfilesRulesAreInstalledAtAttachAsFarAsTheSmfHasRoom() throws IOException {
        try (PolicyInForce policy = new PolicyInForce("""
                profiles:
                  - apns: [internet]
                    rules:
                      - {name: cameras, qci: 3, rate: 2 Mbit/s, filters: ["permit out ip from 192.0.2.0/24 to any"]}
                      - {name: zero-rated}
                      - {name: wide, qci: 8, filters: ["permit out tcp from any 1,2,3,4,5,6,7,8 to any"]}
                      - {name: v6, qci: 7, arp: 3, rating-group: 7, filters: ["permit out tcp from 2001:db8:1::/48 443 to any 1024-2048"]}
                """)) {
            AttachedUe ue = cores.attach(Pcc.newImsi(), "internet", true);

            ue.awaitBearers(all -> assertThat(all)
                    .containsExactlyInAnyOrder(
                            new RadioBearer(3, 15, 2000, 2000, bothWays("ip from 192.0.2.0/24 to any")),
                            new RadioBearer(7, 3, 0, 0, bothWays("6 from 2001:db8:1::/48 443 to any 1024-2048"))));
            assertThat(api.get("/ues/" + ue.ipv4() + "/rules")
                            .path("rules")
                            .valueStream()
                            .map(rule -> rule.path("state").asString()))
                    .containsExactly("INSTALLED", "INSTALLED", "WITHHELD", "INSTALLED");
            assertThat(api.get("/ues/" + ue.ipv4() + "/trace").toString())
                    .contains("rule wide is not installed", "more filters than");
            assertThat(policy.faults()).isEmpty();
        }
    }

    @Test
    void aRuleIsPutChangedAndDeletedWithoutAPause() {
        AttachedUe ue = cores.attach(Pcc.newImsi(), "internet", false);
        String path = "/ues/" + ue.imsi() + "/rules/cameras";

        api.call("PUT", path, String.format(CAMERAS, "1 Mbit/s", "554")).ok();
        api.call("PUT", path, String.format(CAMERAS, "2 Mbit/s", "554")).ok();
        ue.awaitBearers(all -> assertThat(all)
                .containsExactly(new RadioBearer(3, 15, 2000, 2000, bothWays("17 from 192.0.2.0/24 554 to any"))));

        api.call("DELETE", path, null).ok();
        api.call("PUT", path, String.format(CAMERAS, "2 Mbit/s", "6000-6100")).ok();
        ue.awaitBearers(all -> assertThat(all)
                .containsExactly(
                        new RadioBearer(3, 15, 2000, 2000, bothWays("17 from 192.0.2.0/24 6000-6100 to any"))));

        api.call("DELETE", path, null).ok();
        ue.awaitNoBearer();
    }

    @Test
    void aRuleThatTheSmfWouldDropIsRefused() {
        AttachedUe ue = cores.attach(Pcc.newImsi(), "internet", false);
        String rules = "/ues/" + ue.ipv4() + "/rules/";
        Stream.of("1", "2", "3")
                .forEach(port -> api.call("PUT", rules + port, String.format(CAMERAS, "1 Mbit/s", port))
                        .ok());

        assertThat(api.call("PUT", rules + "4", String.format(CAMERAS, "1 Mbit/s", "4"))
                        .problem())
                .isEqualTo("409 rule 4 is not installed: the gateway has no dedicated bearer left in this session");
        ue.awaitBearers(all -> assertThat(all).hasSize(3));
    }

    private static List<String> bothWays(String filter) {
        return List.of("down " + filter, "up " + filter);
    }
}

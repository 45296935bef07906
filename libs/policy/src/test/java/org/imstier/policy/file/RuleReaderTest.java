package org.imstier.policy.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertTimeout;

import com.google.common.base.Strings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.policy.decision.Arp;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.decision.RuleOptions;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowDescription;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.operator.OperatorPolicy;
import org.imstier.policy.operator.OperatorRule;
import org.imstier.policy.operator.Profile;
import org.imstier.policy.operator.RuleName;
import org.imstier.policy.operator.Subject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleReaderTest {
    private static final Profile BUILT_IN = Profile.builtIn(Duration.ZERO);
    private static final String FILTER = "filters: permit out ip from any to any";

    @Test
    void aLaterProfileReplacesTheRulesThatItNamesAndKeepsTheOthers() {
        OperatorPolicy policy = PolicyFile.parse("""
                rules: [{name: zero-rated}]
                profiles:
                  - apns: [internet]
                    rules:
                      - {name: cameras, qci: 3, rate: 2 Mbit/s, filters: ["permit out ip from 192.0.2.0/24 to any"]}
                  - imsis: 001010000000007
                    rules:
                      - name: cameras
                        qci: 3
                        arp: {level: 4, mayPreempt: true}
                        rate: {uplink: 8M, downlink: 1M}
                        guaranteed-rate: 500 kbps
                        gate: uplink
                        rating-group: 4294967295
                        precedence: 10
                        filters: permit out ip from any to any
                """, BUILT_IN);

        assertThat(rulesOf(policy, "ims", 1)).containsExactly(new OperatorRule(new RuleName("zero-rated"), null));
        Rule common = rulesOf(policy, "internet", 1).get(1).definition();
        assertThat(common.guaranteedRate()).isEqualTo(new Bitrate(2_000_000, 2_000_000));
        assertThat(common.flow().filters())
                .map(FlowDescription::direction)
                .containsExactly(Direction.DOWNLINK, Direction.UPLINK);
        assertThat(rulesOf(policy, "internet", 7))
                .hasSize(2)
                .last()
                .extracting(OperatorRule::definition)
                .satisfies(own -> {
                    assertThat(own.maximumRate()).isEqualTo(new Bitrate(8_000_000, 1_000_000));
                    assertThat(own.options())
                            .isEqualTo(new RuleOptions(new Bitrate(500_000, 500_000), 4_294_967_295L, 10));
                    assertThat(own.flow().qos().arp()).isEqualTo(new Arp(4, true, true));
                    assertThat(own.flow().gate()).isEqualTo(FlowStatus.ENABLED_UPLINK);
                });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            permit out icmp from any to assigned                        | 1 null null
            PERMIT  OUT UDP from 192.0.2.7/32 554 to any                | 17 554 null
            permit out 6 from any 80, 443 to any                        | 6 80 null; 6 443 null
            permit out ip from 2001:db8::/32 to any 5000 - 5010         | 17 null 5000-5010; 6 null 5000-5010
            permit out udp from any 0-65535 to assigned 53-53           | 17 1-65535 53
            """)
    void filtersAreReadAsOperatorsWriteThem(String filter, String expected) {
        Rule rule = RuleReader.read(new RuleName("rule"), Map.of("qci", 9, "filters", List.of(filter)))
                .definition();

        assertThat(rule.flow().filters().stream()
                        .filter(each -> each.direction() == Direction.DOWNLINK)
                        .map(each -> each.protocol() + " " + ports(each.remote()) + " " + ports(each.ue()))
                        .collect(Collectors.joining("; ")))
                .isEqualTo(expected);
        assertThat(rule.maximumRate()).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {qci: 9, FILTER}                                                     | name is missing
            {name: a/b}                                                          | rules.name: a rule's name has
            {name: 00000000000000aa-1}                                           | form of the names of calls' rules
            {name: first}                                                        | two rules are named 'first'
            {name: a, FILTER}                                                    | qci is missing
            {name: a, qci: 9}                                                    | filters is missing
            {name: a, qci: 9, filters: []}                                       | rules.filters: it is empty
            {name: a, qci: 0, FILTER}                                            | rules.qci: a QCI is 1 to 254
            {name: a, qci: 40, FILTER}                                           | rules.qci: 40 is neither
            {name: a, qci: 3, FILTER}                                            | rate is missing: QCI 3 reserves one
            {name: a, qci: 3, rate: 2000, FILTER}                                | rules.rate: '2000' needs a unit
            {name: a, qci: 3, rate: {uplink: 1M}, FILTER}                        | each direction needs a limit
            {name: a, qci: 9, rate: 0, FILTER}                                   | close the gate
            {name: a, qci: 3, rate: 1M, guaranteed-rate: 2M, FILTER}             | is above the rule's rate
            {name: a, qci: 9, guaranteed-rate: 2M, FILTER}                       | QCI 9 has no guaranteed rate
            {name: a, qci: 9, arp: 16, FILTER}                                   | rules.arp: a priority level
            {name: a, qci: 9, gate: ajar, FILTER}                                | rules.gate: 'ajar' is not one of open
            {name: a, qci: 9, rating-group: 4294967296, FILTER}                  | rules.rating-group
            {name: a, qci: 9, filter: x}                                         | 'filter' is not one of
            {name: a, qci: 9, filters: deny out ip from any to any}              | is not 'permit out
            {name: a, qci: 9, filters: permit out ip from any to 192.0.2.1}      | must run toward the UE
            {name: a, qci: 9, filters: permit out ip from 192.0.2.0/33 to any}   | rules.filters: /33
            {name: a, qci: 9, filters: permit out icmp from any 8 to any}        | protocol icmp has no ports
            {name: a, qci: 9, filters: permit out 256 from any to any}           | '256' is not ip
            {name: a, qci: 9, filters: permit out tcp from any 9-1 to any}       | '9-1' is not a port
            {name: a, qci: 9, filters: permit out tcp from any to any 65536}     | '65536' is not a port
            {name: a, qci: 9, filters: 'permit out ip from any 1,2,3,4,5 to any 1,2,3,4'} | at most 32 filters
            """)
    void aBadRuleIsRefusedWithItsLine(String rule, String cause) {
        String file = "profiles:\n  - apns: [internet]\n    rules:\n      - {name: first}\n      - "
                + rule.replace("FILTER", FILTER) + "\n";

        assertThatThrownBy(() -> PolicyFile.parse(file, BUILT_IN))
                .isInstanceOf(PolicyFileException.class)
                .hasMessageStartingWith("line 5: profiles.rules")
                .hasMessageContaining(cause);
    }

    @Test
    void eachOfAHundredThousandSubscribersGetsItsOwnProfile() {
        StringBuilder file = new StringBuilder("profiles:\n  - {imsis: '00101*', rules: &all [{name: all}]}\n");
        for (int n = 0; n < 100_000; n++) {
            file.append("  - {imsis: ")
                    .append(imsi(n))
                    .append(", limits: {sessions: ")
                    .append(n)
                    .append("}, rules: *all}\n");
        }
        OperatorPolicy policy = PolicyFile.parse(
                file.append("  - {imsis: 001010000000010-001010000000019, limits: {sessions: 1}}\n")
                        .toString(),
                BUILT_IN);

        // Going through all profiles for each subscriber would take minutes.
        assertTimeout(
                Duration.ofSeconds(30),
                () -> assertThat(IntStream.range(0, 100_000)
                                .filter(n -> policy.profileOf(new Subject(null, imsi(n), null))
                                                .limits()
                                                .sessions()
                                        != n))
                        .containsExactly(10, 11, 12, 13, 14, 15, 16, 17, 18, 19));
        assertThat(rulesOf(policy, "ims", 100_000)).hasSize(1);
    }

    @Test
    void moreNumbersThanTheLimitAreRefused() {
        String numbers = IntStream.rangeClosed(0, 250_000)
                .mapToObj(n -> imsi(n).digits())
                .collect(Collectors.joining(", "));

        assertThatThrownBy(() -> PolicyFile.parse("profiles:\n  - imsis: [" + numbers + "]", BUILT_IN))
                .hasMessage("line 2: profiles: a file has at most 250000 numbers and ranges");
    }

    private static List<OperatorRule> rulesOf(OperatorPolicy policy, String apn, int subscriber) {
        return policy.profileOf(new Subject(new Apn(apn), imsi(subscriber), null))
                .rules();
    }

    private static Imsi imsi(int number) {
        return new Imsi("00101" + Strings.padStart(Integer.toString(number), 10, '0'));
    }

    private static String ports(FlowDescription.End end) {
        return end.port() + (end.lastPort() == null ? "" : "-" + end.lastPort());
    }
}

package org.imstier.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.support.Pcc.AUDIO;
import static org.imstier.system.support.Pcc.VIDEO;
import static org.imstier.system.support.Pcc.attach;
import static org.imstier.system.support.Pcc.attached;
import static org.imstier.system.support.Pcc.audio;
import static org.imstier.system.support.Pcc.call;
import static org.imstier.system.support.Pcc.detach;
import static org.imstier.system.support.Pcc.filters;
import static org.imstier.system.support.Pcc.hangUp;
import static org.imstier.system.support.Pcc.imsi;
import static org.imstier.system.support.Pcc.ipv6;
import static org.imstier.system.support.Pcc.media;
import static org.imstier.system.support.Pcc.msisdn;
import static org.imstier.system.support.Pcc.names;
import static org.imstier.system.support.Pcc.report;
import static org.imstier.system.support.Pcc.rules;
import static org.imstier.system.support.Pcc.update;
import static org.imstier.system.support.RawAvp.avp;
import static org.imstier.system.support.RawAvp.group;
import static org.imstier.system.support.RawMessage.AAR;
import static org.imstier.system.support.RawMessage.ASR;
import static org.imstier.system.support.RawMessage.GQ;
import static org.imstier.system.support.RawMessage.RAR;
import static org.imstier.system.support.RawMessage.RX;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.Pcc;
import org.imstier.system.support.RawAvp;
import org.imstier.system.support.RawDiameter;
import org.imstier.system.support.RawMessage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A standard gateway and a standard AF, bound by address. Neither uses our codec. */
@ExtendWith(Lab.class)
class GxIT {
    private static final String SPEECH = "1-1 QCI 1 ARP 9 MBR 41000/41000 GBR 41000/41000 gate 2";

    private final RawDiameter gateway = new RawDiameter("pgw");
    private final RawDiameter af = new RawDiameter("af");
    private final IpAddress ue = Pcc.newAddress();
    private final String gx = gateway.newSession();
    private final String rx = af.newSession();

    @AfterEach
    void close() throws IOException {
        af.acceptAll();
        gateway.acceptAll();
        assertThat(List.of(
                        af.ask(hangUp(af, rx)).result(),
                        gateway.ask(detach(gateway, gx)).result()))
                .isSubsetOf(2001, 5002);
        af.close();
        gateway.close();
    }

    @Test
    void aSessionIsOpenedWithWhatBothSidesSupportAndWhatIsSubscribed() {
        RawAvp features = group(628, avp(266, 10415), avp(629, 1), avp(630, 0b1011));
        RawMessage cca = gateway.tell(
                attach(gateway, gx, avp(8, ue), features, group(1016, avp(1041, 1_000_000), avp(1040, 2_000_000))));

        assertThat(cca.one(628, 630).number()).isEqualTo(0b11);
        assertThat(cca.one(1023).number()).as("UE and network").isEqualTo(2);
        assertThat(List.of(cca.one(1049, 1028), cca.one(1049, 1034, 1046), cca.one(1016, 1041), cca.one(1016, 1040)))
                .map(RawAvp::number)
                .containsExactly(5, 8, 1_000_000, 2_000_000);
        assertThat(List.of(cca.one(416), cca.one(415))).map(RawAvp::number).containsExactly(1, 0);
        assertThat(gateway.tell(update(
                                gateway, gx, avp(1006, 20), group(1049, avp(1028, 6), group(1034, avp(1046, 7)))))
                        .one(1049, 1028)
                        .number())
                .isEqualTo(6);
    }

    @Test
    void aCallIsInstalledHeldGivenVideoAndRemoved() {
        attachUe();
        RawMessage aaa = af.tell(call(af, rx, ue, audio(ue)));
        assertThat(aaa.one(1027).number()).isEqualTo(5);
        assertThat(aaa.all(506)).as("Rx has no token").isEmpty();

        RawMessage install = gateway.accept(RAR);
        assertThat(install.session()).isEqualTo(gx);
        assertThat(rules(install)).containsExactly(SPEECH);
        assertThat(filters(install))
                .containsExactly(
                        "2 permit out 17 from 192.0.2.1 5001 to " + ue + " 4001",
                        "1 permit out 17 from 192.0.2.1 5001 to " + ue + " 4001");

        af.tell(af.request(RX, AAR, rx, group(517, avp(518, 1), avp(511, 0))));
        assertThat(rules(gateway.accept(RAR))).containsExactly(SPEECH.replace("gate 2", "gate 0"));

        af.tell(call(af, rx, ue, media(2, VIDEO, ue, 400_000)));
        assertThat(rules(gateway.accept(RAR)))
                .as("the audio rule is left alone")
                .containsExactly("2-1 QCI 2 ARP 10 MBR 400000/400000 GBR 400000/400000 gate 2");

        af.tell(hangUp(af, rx));
        assertThat(rules(gateway.accept(RAR))).containsExactly("1-1 removed", "2-1 removed");
        gateway.tell(detach(gateway, gx));
        assertThat(Lab.rest().ue(ue).status()).isEqualTo(404);
    }

    @Test
    void whatChangesWhileAnRarIsOutComesAsOneWithTheLatestState() {
        attachUe();
        af.tell(call(af, rx, ue, audio(ue)));
        RawMessage first = gateway.expect(RAR);

        IntStream.of(50_000, 60_000, 70_000).forEach(bps -> af.tell(call(af, rx, ue, media(1, AUDIO, ue, bps))));
        gateway.expectNothing();
        gateway.answer(first, experimental(4144));

        assertThat(rules(gateway.accept(RAR))).containsExactly(SPEECH.replace("41000", "70000"));
        gateway.expectNothing();
    }

    @Test
    void theAfHearsOfTheEventsThatItSubscribedToAndNoOthers() {
        attachUe();
        af.tell(call(
                af,
                rx,
                ue,
                audio(ue),
                media(2, VIDEO, ue, 400_000),
                avp(513, 2),
                avp(513, 4),
                avp(513, 6),
                avp(513, 8)));
        RawMessage install = gateway.accept(RAR);
        assertThat(install.one(1001, 1063).number()).isZero();
        List<String> names = names(install);

        gateway.tell(update(gateway, gx, avp(1006, 22), report(names.get(0), 0)));
        assertThat(event()).isEqualTo("8 [1]");
        gateway.tell(update(gateway, gx, avp(1006, 5), report(names.get(0), 2)));
        assertThat(event()).isEqualTo("2 [1]");
        gateway.tell(update(gateway, gx, avp(1006, 6), report(names.get(0), 0)));
        gateway.tell(update(gateway, gx, avp(1006, 2), avp(1032, 1000)));
        assertThat(af.accept(RAR).one(1032).number())
                .as("recovery was not asked for")
                .isEqualTo(1000);
        gateway.tell(update(gateway, gx, report(names.get(1), 1)));
        assertThat(event()).isEqualTo("4 [2]");
        gateway.tell(update(gateway, gx, report(names.get(0), 1)));

        RawMessage asr = af.accept(ASR);
        assertThat(List.of(asr.application(), asr.one(500).number())).containsExactly(RX, 0);
        gateway.expectNothing();
    }

    @Test
    void aRuleThatTheGatewayRefusesEndsTheCallAndIsTracedEvenIfTheAfAnswersNoRar() {
        attachUe();
        af.tell(call(af, rx, ue, audio(ue), avp(513, 9)));
        RawMessage install = gateway.expect(RAR);

        gateway.answer(install, experimental(5142), report(names(install).get(0), 1, avp(1031, 5)));

        assertThat(af.expect(RAR).one(513).number()).isEqualTo(9);
        assertThat(af.accept(ASR).one(500).number()).isEqualTo(2);
        assertThat(Network.trace(ue))
                .anyMatch(line ->
                        line.startsWith("Diameter") && line.endsWith("Rule-Failure-Code 5, RESOURCES_LIMITATION"));
    }

    @Test
    void aRefusedChangeLeavesTheCallAndAReportThatCannotBeReadHoldsNothingUp() {
        attachUe();
        af.tell(call(af, rx, ue, audio(ue), avp(513, 9)));
        gateway.answer(gateway.expect(RAR), avp(268, 2001), report("unknown", 7));
        af.tell(call(af, rx, ue, media(1, AUDIO, ue, 90_000)));
        gateway.answer(gateway.expect(RAR), avp(268, 5012));

        assertThat(event()).isEqualTo("9 [1]");
        gateway.expectNothing();
    }

    @Test
    void aSessionIdThatIsGivenToAnotherUeEndsItsSessionUnlessTheRequestIsRefused() {
        String first = Pcc.newImsi();
        String second = Pcc.newImsi();
        IpAddress other = Pcc.newAddress();
        gateway.tell(attach(gateway, gx, avp(8, ue), imsi(first)));

        assertThat(gateway.ask(attach(gateway, gx, imsi(second))).result()).isEqualTo(5005);
        assertThat(Lab.rest().ue(second).status()).isEqualTo(404);
        af.tell(call(af, rx, ue, audio(ue)));
        gateway.accept(RAR);

        gateway.tell(attach(gateway, gx, avp(8, other), imsi(second)));
        af.accept(ASR);
        assertThat(List.of(Network.sessionCount(ue), Network.sessionCount(other)))
                .containsExactly(1, 0);
        assertThat(Lab.rest().ue(first).status()).isEqualTo(404);
    }

    @Test
    void aGatewayThatDisownsItsSessionLosesIt() {
        attachUe();
        af.tell(call(af, rx, ue, audio(ue)));

        gateway.answer(gateway.expect(RAR), avp(268, 5002));

        af.accept(ASR);
        af.tell(hangUp(af, rx));
        assertThat(Lab.rest().ue(ue).status()).isEqualTo(404);
    }

    @Test
    void anAfThatSwapsInAndOutIsCorrectedAndTraced() {
        attachUe();
        RawAvp swapped = group(
                519,
                avp(509, 1),
                avp(507, "permit out 17 from " + ue + " 4000 to 192.0.2.1 5000"),
                avp(507, "permit in 17 from 192.0.2.1 5002 to " + ue + " 4002"));

        af.tell(call(af, rx, ue, group(517, avp(518, 1), avp(520, AUDIO), swapped)));

        assertThat(filters(gateway.accept(RAR)))
                .containsExactly(
                        "2 permit out 17 from 192.0.2.1 5000 to " + ue + " 4000",
                        "1 permit out 17 from 192.0.2.1 5002 to " + ue + " 4002");
        assertThat(Network.trace(ue)).singleElement().asString().contains(af.host(), "'in' and 'out' were swapped");
    }

    @Test
    void aFailedBindingNamesItsKeyAndLeavesNothing() {
        assertThat(af.ask(call(af, rx, ue, audio(ue))).verdict()).isEqualTo("5065 no gateway session has " + ue);
        assertThat(af.ask(af.request(RX, AAR, rx)).verdict()).startsWith("5065 there is no UE address");
        assertThat(Lab.rest().ue(ue).status()).isEqualTo(404);
        await().untilAsserted(() -> assertThat(Network.trace(ue))
                .containsExactly("Diameter Rx AAR of " + af.host() + " gets 5065: no gateway session has " + ue));

        attachUe();
        assertThat(af.ask(call(af, rx, ue, avp(30, "internet"))).verdict())
                .isEqualTo("5065 no gateway session has " + ue
                        + " on APN internet; that address is in use on APN ims at " + gateway.host());
        assertThat(af.ask(call(af, rx, ue, imsi("001019999999999"))).verdict())
                .contains("5065", "for IMSI 001019999999999");
        assertThat(af.ask(call(af, rx, ue, avp(533, 1))).result())
                .as("an update of no session")
                .isEqualTo(5002);
        assertThat(Network.sessionCount(ue)).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void subscriptionIdsAreToldApartByType(boolean imsiFirst) {
        String imsi = Pcc.newImsi();
        String number = "1" + imsi.substring(1);
        gateway.tell(attach(
                gateway,
                gx,
                avp(8, ue),
                imsiFirst ? imsi(imsi) : msisdn(number),
                imsiFirst ? msisdn(number) : imsi(imsi)));

        assertThat(List.of(imsi, "+" + number))
                .allSatisfy(name -> assertThat(Network.view(name)).isEqualTo(Network.view(ue)));
        assertThat(Lab.rest().ue("+" + imsi).status())
                .as("the IMSI is no number")
                .isEqualTo(404);
        af.tell(call(af, rx, ue, imsi(imsi)));
    }

    @ParameterizedTest
    @CsvSource({
        "2001:db8:70:1::/64,2001:db8:70:1::5",
        "2001:db8:70:2::1/128,2001:db8:70:2:a::b",
        "2001:db8:71::/56,2001:db8:71:7f::1"
    })
    void aDualStackUeIsFoundByAnyAddressWithinItsPrefix(String prefix, IpAddress within) {
        gateway.tell(attach(gateway, gx, avp(8, ue), ipv6(prefix)));

        af.tell(call(af, rx, within, audio(within)));

        assertThat(filters(gateway.accept(RAR))).allMatch(filter -> filter.endsWith("to " + within + " 4001"));
        assertThat(List.of(Network.sessionCount(ue), Network.sessionCount(within)))
                .containsOnly(1);
    }

    @Test
    void anAddressThatComesLaterBindsAndItsReleaseAbortsItsCalls() {
        gateway.tell(attach(gateway, gx, ipv6("2001:db8:70:3::/64")));
        gateway.tell(update(gateway, gx, avp(1006, 18), avp(8, ue)));
        af.tell(call(af, rx, ue, audio(ue)));
        gateway.accept(RAR);

        gateway.tell(update(gateway, gx, avp(1006, 19), avp(8, ue)));

        af.accept(ASR);
        assertThat(rules(gateway.accept(RAR))).containsExactly("1-1 removed");
        assertThat(af.ask(call(af, af.newSession(), ue)).result()).isEqualTo(5065);
    }

    @Test
    void eachApnOfAUeHasItsOwnSessionAtOnePdfAndSignallingGetsARuleOnlyWhereItHasNoBearer() {
        String imsi = Pcc.newImsi();
        IpAddress other = Pcc.newAddress();
        String internet = gateway.newSession();
        String second = af.newSession();
        RawMessage first = gateway.tell(attach(gateway, gx, avp(8, ue), imsi(imsi)));
        RawMessage next = gateway.tell(
                attach(gateway, internet, avp(8, other), imsi(imsi), avp(30, "internet"), group(1049, avp(1028, 9))));
        assertThat(next.originHost()).isEqualTo(first.originHost());

        af.tell(call(af, rx, ue, signalling(ue)));
        af.tell(call(af, second, other, signalling(other)));

        RawMessage rar = gateway.accept(RAR);
        assertThat(rar.session()).isEqualTo(internet);
        assertThat(rules(rar)).containsExactly("0-1 QCI 5 ARP 9 MBR 0/64000 gate 2");
        assertThat(filters(rar))
                .map(filter -> filter.substring(0, 15))
                .containsExactly("1 permit out 17", "1 permit out 6 ");
        gateway.tell(detach(gateway, internet));
        assertThat(af.accept(ASR).session()).isEqualTo(second);
        af.tell(hangUp(af, second));
        gateway.expectNothing();
    }

    @Test
    void overlappingPoolsAreToldApartByApnDomainGatewayOrSubscriber() throws IOException {
        try (RawDiameter south = new RawDiameter("pgw")) {
            String imsi = Pcc.newImsi();
            String corporate = south.newSession();
            gateway.tell(attach(gateway, gx, avp(8, ue), imsi(imsi), avp(30, "internet"), avp(537, "north")));
            south.tell(attach(south, corporate, avp(8, ue), imsi(Pcc.newImsi()), avp(30, "corporate")));

            assertThat(af.ask(call(af, rx, ue, audio(ue))).verdict())
                    .contains("5065 " + ue + " is ambiguous", "on APN internet in IP domain north", "on APN corporate");
            Map.of(
                            avp(30, "Internet"),
                            gateway,
                            avp(537, "north"),
                            gateway,
                            imsi(imsi),
                            gateway,
                            avp(30, "corporate"),
                            south,
                            avp(537, south.host()),
                            south)
                    .forEach((key, expected) -> {
                        String session = af.newSession();
                        af.tell(call(af, session, ue, audio(ue), key));
                        assertThat(rules(expected.accept(RAR))).containsExactly(SPEECH);
                        af.tell(hangUp(af, session));
                        expected.accept(RAR);
                    });

            String ims = attached(south, ue);
            af.tell(call(af, rx, ue, audio(ue)));
            assertThat(south.accept(RAR).session())
                    .as("an AF that says nothing means APN ims")
                    .isEqualTo(ims);
            List.of(corporate, ims).forEach(session -> south.tell(detach(south, session)));
        }
    }

    @Test
    void aGprsGatewayWhoseUeAsksForBearersGetsTheRulesThatItsTftClaims() {
        RawMessage cca =
                gateway.tell(attach(gateway, gx, avp(8, ue), avp(1027, 0), avp(1024, 0), avp(1020, "5"), avp(1021, 1)));
        assertThat(cca.one(1023).number()).as("UE only").isZero();
        assertThat(cca.all(1049)).isEmpty();
        af.tell(call(af, rx, ue, audio(ue), media(2, VIDEO, ue, 400_000), avp(513, 2)));
        gateway.expectNothing();

        RawAvp tft = group(1013, avp(1010, 1), avp(1012, "permit out 17 from any to assigned 4000-4001"));
        RawMessage bound = gateway.tell(update(gateway, gx, avp(1020, "6"), avp(1021, 1), tft));
        assertThat(rules(bound)).containsExactly(SPEECH);
        assertThat(bound.one(1001, 1020).text()).isEqualTo("6");

        gateway.tell(update(gateway, gx, avp(1020, "6"), avp(1021, 2), avp(1006, 5)));
        assertThat(event()).isEqualTo("2 [1]");
        af.tell(hangUp(af, rx));
        assertThat(rules(gateway.accept(RAR))).containsExactly("1-1 removed");
    }

    @Test
    void onGqForksAreAuthorizedTogetherAndAGroupingIsEnforced() {
        attachUe();
        RawAvp alone = group(508, group(510, avp(518, 2)));
        RawMessage offer = af.request(GQ, AAR, rx, audio(ue), media(2, AUDIO, ue, 9_000), alone, avp(513, 5));
        Octets token = af.tell(offer).one(506).data();
        assertThat(rules(gateway.accept(RAR))).hasSize(2);

        af.tell(af.request(GQ, AAR, rx, media(1, AUDIO, ue, 20_000), avp(523, 1)));
        gateway.expectNothing();
        af.tell(af.request(GQ, AAR, rx, media(1, AUDIO, ue, 20_000), media(2, AUDIO, ue, 9_000)));
        assertThat(rules(gateway.accept(RAR))).containsExactly(SPEECH.replace("41000", "20000"));

        RawAvp both = new RawAvp(1, 32473, group(1, avp(506, token)).data());
        RawMessage refusal = gateway.ask(update(gateway, gx, avp(1020, "6"), avp(1021, 1), both));
        assertThat(List.of(refusal.result(), refusal.one(3).number())).containsExactly(5143, 7);
        RawAvp second = new RawAvp(
                1,
                32473,
                group(1, avp(506, token), group(510, avp(518, 2), avp(509, 1))).data());
        gateway.tell(update(gateway, gx, avp(1020, "6"), avp(1021, 1), second));
        assertThat(event()).isEqualTo("5 [2]");
    }

    private void attachUe() {
        gateway.tell(attach(gateway, gx, avp(8, ue), imsi(Pcc.newImsi())));
    }

    /** The Specific-Action of the AF's next RAR, and the components that it is about. */
    private String event() {
        RawMessage rar = af.accept(RAR);
        assertThat(rar.session()).isEqualTo(rx);
        return rar.one(513).number() + " "
                + rar.all(510, 518).stream().map(RawAvp::number).toList();
    }

    private static RawAvp signalling(IpAddress address) {
        return group(
                517,
                avp(518, 0),
                group(
                        519,
                        avp(509, 1),
                        avp(512, 2),
                        avp(507, "permit out ip from 192.0.2.1 5060 to " + address + " 5060")));
    }

    private static RawAvp experimental(int code) {
        return group(297, avp(266, 10415), avp(298, code));
    }
}

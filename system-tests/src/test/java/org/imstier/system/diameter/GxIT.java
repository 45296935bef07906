package org.imstier.system.diameter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.support.DiameterCodes.AAR;
import static org.imstier.system.support.DiameterCodes.ABORT_CAUSE;
import static org.imstier.system.support.DiameterCodes.ALLOCATION_RETENTION_PRIORITY;
import static org.imstier.system.support.DiameterCodes.APN_AGGREGATE_MAX_BITRATE_DL;
import static org.imstier.system.support.DiameterCodes.APN_AGGREGATE_MAX_BITRATE_UL;
import static org.imstier.system.support.DiameterCodes.ASR;
import static org.imstier.system.support.DiameterCodes.AUTHORIZATION_TOKEN;
import static org.imstier.system.support.DiameterCodes.BEARER_CONTROL_MODE;
import static org.imstier.system.support.DiameterCodes.BEARER_IDENTIFIER;
import static org.imstier.system.support.DiameterCodes.BEARER_OPERATION;
import static org.imstier.system.support.DiameterCodes.BINDING_INFORMATION;
import static org.imstier.system.support.DiameterCodes.CALLED_STATION_ID;
import static org.imstier.system.support.DiameterCodes.CC_REQUEST_NUMBER;
import static org.imstier.system.support.DiameterCodes.CC_REQUEST_TYPE;
import static org.imstier.system.support.DiameterCodes.CHARGING_RULE_INSTALL;
import static org.imstier.system.support.DiameterCodes.DEFAULT_EPS_BEARER_QOS;
import static org.imstier.system.support.DiameterCodes.EVENT_TRIGGER;
import static org.imstier.system.support.DiameterCodes.EXPERIMENTAL_RESULT;
import static org.imstier.system.support.DiameterCodes.EXPERIMENTAL_RESULT_CODE;
import static org.imstier.system.support.DiameterCodes.FEATURE_LIST;
import static org.imstier.system.support.DiameterCodes.FEATURE_LIST_ID;
import static org.imstier.system.support.DiameterCodes.FLOWS;
import static org.imstier.system.support.DiameterCodes.FLOW_DESCRIPTION;
import static org.imstier.system.support.DiameterCodes.FLOW_GROUPING;
import static org.imstier.system.support.DiameterCodes.FLOW_NUMBER;
import static org.imstier.system.support.DiameterCodes.FLOW_STATUS;
import static org.imstier.system.support.DiameterCodes.FLOW_USAGE;
import static org.imstier.system.support.DiameterCodes.FRAMED_IP_ADDRESS;
import static org.imstier.system.support.DiameterCodes.GQ;
import static org.imstier.system.support.DiameterCodes.IP_CAN_TYPE;
import static org.imstier.system.support.DiameterCodes.IP_DOMAIN_ID;
import static org.imstier.system.support.DiameterCodes.MEDIA_COMPONENT_DESCRIPTION;
import static org.imstier.system.support.DiameterCodes.MEDIA_COMPONENT_NUMBER;
import static org.imstier.system.support.DiameterCodes.MEDIA_SUB_COMPONENT;
import static org.imstier.system.support.DiameterCodes.MEDIA_TYPE;
import static org.imstier.system.support.DiameterCodes.NETWORK_REQUEST_SUPPORT;
import static org.imstier.system.support.DiameterCodes.OUR_VENDOR;
import static org.imstier.system.support.DiameterCodes.POLICY_REJECTION_CODE;
import static org.imstier.system.support.DiameterCodes.PRECEDENCE;
import static org.imstier.system.support.DiameterCodes.PRIORITY_LEVEL;
import static org.imstier.system.support.DiameterCodes.QOS_CLASS_IDENTIFIER;
import static org.imstier.system.support.DiameterCodes.QOS_INFORMATION;
import static org.imstier.system.support.DiameterCodes.RAR;
import static org.imstier.system.support.DiameterCodes.RAT_TYPE;
import static org.imstier.system.support.DiameterCodes.RESOURCE_ALLOCATION_NOTIFICATION;
import static org.imstier.system.support.DiameterCodes.RESULT_CODE;
import static org.imstier.system.support.DiameterCodes.RULE_FAILURE_CODE;
import static org.imstier.system.support.DiameterCodes.RX;
import static org.imstier.system.support.DiameterCodes.RX_REQUEST_TYPE;
import static org.imstier.system.support.DiameterCodes.SIP_FORKING_INDICATION;
import static org.imstier.system.support.DiameterCodes.SPECIFIC_ACTION;
import static org.imstier.system.support.DiameterCodes.SUPPORTED_FEATURES;
import static org.imstier.system.support.DiameterCodes.TFT_FILTER;
import static org.imstier.system.support.DiameterCodes.TFT_PACKET_FILTER_INFORMATION;
import static org.imstier.system.support.DiameterCodes.VENDOR_3GPP;
import static org.imstier.system.support.DiameterCodes.VENDOR_ID;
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
        RawAvp features = group(
                SUPPORTED_FEATURES, avp(VENDOR_ID, VENDOR_3GPP), avp(FEATURE_LIST_ID, 1), avp(FEATURE_LIST, 0b1011));
        RawMessage cca = gateway.tell(attach(
                gateway,
                gx,
                avp(FRAMED_IP_ADDRESS, ue),
                features,
                group(
                        QOS_INFORMATION,
                        avp(APN_AGGREGATE_MAX_BITRATE_UL, 1_000_000),
                        avp(APN_AGGREGATE_MAX_BITRATE_DL, 2_000_000))));

        assertThat(cca.one(SUPPORTED_FEATURES, FEATURE_LIST).number()).isEqualTo(0b11);
        assertThat(cca.one(BEARER_CONTROL_MODE).number()).as("UE and network").isEqualTo(2);
        assertThat(List.of(
                        cca.one(DEFAULT_EPS_BEARER_QOS, QOS_CLASS_IDENTIFIER),
                        cca.one(DEFAULT_EPS_BEARER_QOS, ALLOCATION_RETENTION_PRIORITY, PRIORITY_LEVEL),
                        cca.one(QOS_INFORMATION, APN_AGGREGATE_MAX_BITRATE_UL),
                        cca.one(QOS_INFORMATION, APN_AGGREGATE_MAX_BITRATE_DL)))
                .map(RawAvp::number)
                .containsExactly(5, 8, 1_000_000, 2_000_000);
        assertThat(List.of(cca.one(CC_REQUEST_TYPE), cca.one(CC_REQUEST_NUMBER)))
                .map(RawAvp::number)
                .containsExactly(1, 0);
        assertThat(gateway.tell(update(
                                gateway,
                                gx,
                                avp(EVENT_TRIGGER, 20),
                                group(
                                        DEFAULT_EPS_BEARER_QOS,
                                        avp(QOS_CLASS_IDENTIFIER, 6),
                                        group(ALLOCATION_RETENTION_PRIORITY, avp(PRIORITY_LEVEL, 7)))))
                        .one(DEFAULT_EPS_BEARER_QOS, QOS_CLASS_IDENTIFIER)
                        .number())
                .isEqualTo(6);
    }

    @Test
    void aCallIsInstalledHeldGivenVideoAndRemoved() {
        attachUe();
        RawMessage aaa = af.tell(call(af, rx, ue, audio(ue)));
        assertThat(aaa.one(IP_CAN_TYPE).number()).isEqualTo(5);
        assertThat(aaa.all(AUTHORIZATION_TOKEN)).as("Rx has no token").isEmpty();

        RawMessage install = gateway.accept(RAR);
        assertThat(install.session()).isEqualTo(gx);
        assertThat(rules(install)).containsExactly(SPEECH);
        assertThat(filters(install))
                .containsExactly(
                        "2 permit out 17 from 192.0.2.1 5001 to " + ue + " 4001",
                        "1 permit out 17 from 192.0.2.1 5001 to " + ue + " 4001");

        af.tell(af.request(
                RX, AAR, rx, group(MEDIA_COMPONENT_DESCRIPTION, avp(MEDIA_COMPONENT_NUMBER, 1), avp(FLOW_STATUS, 0))));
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
                avp(SPECIFIC_ACTION, 2),
                avp(SPECIFIC_ACTION, 4),
                avp(SPECIFIC_ACTION, 6),
                avp(SPECIFIC_ACTION, 8)));
        RawMessage install = gateway.accept(RAR);
        assertThat(install.one(CHARGING_RULE_INSTALL, RESOURCE_ALLOCATION_NOTIFICATION)
                        .number())
                .isZero();
        List<String> names = names(install);

        gateway.tell(update(gateway, gx, avp(EVENT_TRIGGER, 22), report(names.get(0), 0)));
        assertThat(event()).isEqualTo("8 [1]");
        gateway.tell(update(gateway, gx, avp(EVENT_TRIGGER, 5), report(names.get(0), 2)));
        assertThat(event()).isEqualTo("2 [1]");
        gateway.tell(update(gateway, gx, avp(EVENT_TRIGGER, 6), report(names.get(0), 0)));
        gateway.tell(update(gateway, gx, avp(EVENT_TRIGGER, 2), avp(RAT_TYPE, 1000)));
        assertThat(af.accept(RAR).one(RAT_TYPE).number())
                .as("recovery was not asked for")
                .isEqualTo(1000);
        gateway.tell(update(gateway, gx, report(names.get(1), 1)));
        assertThat(event()).isEqualTo("4 [2]");
        gateway.tell(update(gateway, gx, report(names.get(0), 1)));

        RawMessage asr = af.accept(ASR);
        assertThat(List.of(asr.application(), asr.one(ABORT_CAUSE).number())).containsExactly(RX, 0);
        gateway.expectNothing();
    }

    @Test
    void aRuleThatTheGatewayRefusesEndsTheCallAndIsTracedEvenIfTheAfAnswersNoRar() {
        attachUe();
        af.tell(call(af, rx, ue, audio(ue), avp(SPECIFIC_ACTION, 9)));
        RawMessage install = gateway.expect(RAR);

        gateway.answer(install, experimental(5142), report(names(install).get(0), 1, avp(RULE_FAILURE_CODE, 5)));

        assertThat(af.expect(RAR).one(SPECIFIC_ACTION).number()).isEqualTo(9);
        assertThat(af.accept(ASR).one(ABORT_CAUSE).number()).isEqualTo(2);
        assertThat(Network.trace(ue))
                .anyMatch(line ->
                        line.startsWith("Diameter") && line.endsWith("Rule-Failure-Code 5, RESOURCES_LIMITATION"));
    }

    @Test
    void aRefusedChangeLeavesTheCallAndAReportThatCannotBeReadHoldsNothingUp() {
        attachUe();
        af.tell(call(af, rx, ue, audio(ue), avp(SPECIFIC_ACTION, 9)));
        gateway.answer(gateway.expect(RAR), avp(RESULT_CODE, 2001), report("unknown", 7));
        af.tell(call(af, rx, ue, media(1, AUDIO, ue, 90_000)));
        gateway.answer(gateway.expect(RAR), avp(RESULT_CODE, 5012));

        assertThat(event()).isEqualTo("9 [1]");
        gateway.expectNothing();
    }

    @Test
    void aSessionIdThatIsGivenToAnotherUeEndsItsSessionUnlessTheRequestIsRefused() {
        String first = Pcc.newImsi();
        String second = Pcc.newImsi();
        IpAddress other = Pcc.newAddress();
        gateway.tell(attach(gateway, gx, avp(FRAMED_IP_ADDRESS, ue), imsi(first)));

        assertThat(gateway.ask(attach(gateway, gx, imsi(second))).result()).isEqualTo(5005);
        assertThat(Lab.rest().ue(second).status()).isEqualTo(404);
        af.tell(call(af, rx, ue, audio(ue)));
        gateway.accept(RAR);

        gateway.tell(attach(gateway, gx, avp(FRAMED_IP_ADDRESS, other), imsi(second)));
        af.accept(ASR);
        assertThat(List.of(Network.sessionCount(ue), Network.sessionCount(other)))
                .containsExactly(1, 0);
        assertThat(Lab.rest().ue(first).status()).isEqualTo(404);
    }

    @Test
    void aGatewayThatDisownsItsSessionLosesIt() {
        attachUe();
        af.tell(call(af, rx, ue, audio(ue)));

        gateway.answer(gateway.expect(RAR), avp(RESULT_CODE, 5002));

        af.accept(ASR);
        af.tell(hangUp(af, rx));
        assertThat(Lab.rest().ue(ue).status()).isEqualTo(404);
    }

    @Test
    void anAfThatSwapsInAndOutIsCorrectedAndTraced() {
        attachUe();
        RawAvp swapped = group(
                MEDIA_SUB_COMPONENT,
                avp(FLOW_NUMBER, 1),
                avp(FLOW_DESCRIPTION, "permit out 17 from " + ue + " 4000 to 192.0.2.1 5000"),
                avp(FLOW_DESCRIPTION, "permit in 17 from 192.0.2.1 5002 to " + ue + " 4002"));

        af.tell(call(
                af,
                rx,
                ue,
                group(MEDIA_COMPONENT_DESCRIPTION, avp(MEDIA_COMPONENT_NUMBER, 1), avp(MEDIA_TYPE, AUDIO), swapped)));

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
        assertThat(af.ask(call(af, rx, ue, avp(CALLED_STATION_ID, "internet"))).verdict())
                .isEqualTo("5065 no gateway session has " + ue
                        + " on APN internet; that address is in use on APN ims at " + gateway.host());
        assertThat(af.ask(call(af, rx, ue, imsi("001019999999999"))).verdict())
                .contains("5065", "for IMSI 001019999999999");
        assertThat(af.ask(call(af, rx, ue, avp(RX_REQUEST_TYPE, 1))).result())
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
                avp(FRAMED_IP_ADDRESS, ue),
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
        gateway.tell(attach(gateway, gx, avp(FRAMED_IP_ADDRESS, ue), ipv6(prefix)));

        af.tell(call(af, rx, within, audio(within)));

        assertThat(filters(gateway.accept(RAR))).allMatch(filter -> filter.endsWith("to " + within + " 4001"));
        assertThat(List.of(Network.sessionCount(ue), Network.sessionCount(within)))
                .containsOnly(1);
    }

    @Test
    void anAddressThatComesLaterBindsAndItsReleaseAbortsItsCalls() {
        gateway.tell(attach(gateway, gx, ipv6("2001:db8:70:3::/64")));
        gateway.tell(update(gateway, gx, avp(EVENT_TRIGGER, 18), avp(FRAMED_IP_ADDRESS, ue)));
        af.tell(call(af, rx, ue, audio(ue)));
        gateway.accept(RAR);

        gateway.tell(update(gateway, gx, avp(EVENT_TRIGGER, 19), avp(FRAMED_IP_ADDRESS, ue)));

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
        RawMessage first = gateway.tell(attach(gateway, gx, avp(FRAMED_IP_ADDRESS, ue), imsi(imsi)));
        RawMessage next = gateway.tell(attach(
                gateway,
                internet,
                avp(FRAMED_IP_ADDRESS, other),
                imsi(imsi),
                avp(CALLED_STATION_ID, "internet"),
                group(DEFAULT_EPS_BEARER_QOS, avp(QOS_CLASS_IDENTIFIER, 9))));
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
            gateway.tell(attach(
                    gateway,
                    gx,
                    avp(FRAMED_IP_ADDRESS, ue),
                    imsi(imsi),
                    avp(CALLED_STATION_ID, "internet"),
                    avp(IP_DOMAIN_ID, "north")));
            south.tell(attach(
                    south,
                    corporate,
                    avp(FRAMED_IP_ADDRESS, ue),
                    imsi(Pcc.newImsi()),
                    avp(CALLED_STATION_ID, "corporate")));

            assertThat(af.ask(call(af, rx, ue, audio(ue))).verdict())
                    .contains("5065 " + ue + " is ambiguous", "on APN internet in IP domain north", "on APN corporate");
            Map.of(
                            avp(CALLED_STATION_ID, "Internet"),
                            gateway,
                            avp(IP_DOMAIN_ID, "north"),
                            gateway,
                            imsi(imsi),
                            gateway,
                            avp(CALLED_STATION_ID, "corporate"),
                            south,
                            avp(IP_DOMAIN_ID, south.host()),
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
        RawMessage cca = gateway.tell(attach(
                gateway,
                gx,
                avp(FRAMED_IP_ADDRESS, ue),
                avp(IP_CAN_TYPE, 0),
                avp(NETWORK_REQUEST_SUPPORT, 0),
                avp(BEARER_IDENTIFIER, "5"),
                avp(BEARER_OPERATION, 1)));
        assertThat(cca.one(BEARER_CONTROL_MODE).number()).as("UE only").isZero();
        assertThat(cca.all(DEFAULT_EPS_BEARER_QOS)).isEmpty();
        af.tell(call(af, rx, ue, audio(ue), media(2, VIDEO, ue, 400_000), avp(SPECIFIC_ACTION, 2)));
        gateway.expectNothing();

        RawAvp tft = group(
                TFT_PACKET_FILTER_INFORMATION,
                avp(PRECEDENCE, 1),
                avp(TFT_FILTER, "permit out 17 from any to assigned 4000-4001"));
        RawMessage bound =
                gateway.tell(update(gateway, gx, avp(BEARER_IDENTIFIER, "6"), avp(BEARER_OPERATION, 1), tft));
        assertThat(rules(bound)).containsExactly(SPEECH);
        assertThat(bound.one(CHARGING_RULE_INSTALL, BEARER_IDENTIFIER).text()).isEqualTo("6");

        gateway.tell(update(gateway, gx, avp(BEARER_IDENTIFIER, "6"), avp(BEARER_OPERATION, 2), avp(EVENT_TRIGGER, 5)));
        assertThat(event()).isEqualTo("2 [1]");
        af.tell(hangUp(af, rx));
        assertThat(rules(gateway.accept(RAR))).containsExactly("1-1 removed");
    }

    @Test
    void onGqForksAreAuthorizedTogetherAndAGroupingIsEnforced() {
        attachUe();
        RawAvp alone = group(FLOW_GROUPING, group(FLOWS, avp(MEDIA_COMPONENT_NUMBER, 2)));
        RawMessage offer =
                af.request(GQ, AAR, rx, audio(ue), media(2, AUDIO, ue, 9_000), alone, avp(SPECIFIC_ACTION, 5));
        Octets token = af.tell(offer).one(AUTHORIZATION_TOKEN).data();
        assertThat(rules(gateway.accept(RAR))).hasSize(2);

        af.tell(af.request(GQ, AAR, rx, media(1, AUDIO, ue, 20_000), avp(SIP_FORKING_INDICATION, 1)));
        gateway.expectNothing();
        af.tell(af.request(GQ, AAR, rx, media(1, AUDIO, ue, 20_000), media(2, AUDIO, ue, 9_000)));
        assertThat(rules(gateway.accept(RAR))).containsExactly(SPEECH.replace("41000", "20000"));

        RawAvp both = new RawAvp(
                BINDING_INFORMATION,
                OUR_VENDOR,
                group(BINDING_INFORMATION, avp(AUTHORIZATION_TOKEN, token)).data());
        RawMessage refusal =
                gateway.ask(update(gateway, gx, avp(BEARER_IDENTIFIER, "6"), avp(BEARER_OPERATION, 1), both));
        assertThat(List.of(refusal.result(), refusal.one(POLICY_REJECTION_CODE).number()))
                .containsExactly(5143, 7);
        RawAvp second = new RawAvp(
                BINDING_INFORMATION,
                OUR_VENDOR,
                group(
                                BINDING_INFORMATION,
                                avp(AUTHORIZATION_TOKEN, token),
                                group(FLOWS, avp(MEDIA_COMPONENT_NUMBER, 2), avp(FLOW_NUMBER, 1)))
                        .data());
        gateway.tell(update(gateway, gx, avp(BEARER_IDENTIFIER, "6"), avp(BEARER_OPERATION, 1), second));
        assertThat(event()).isEqualTo("5 [2]");
    }

    private void attachUe() {
        gateway.tell(attach(gateway, gx, avp(FRAMED_IP_ADDRESS, ue), imsi(Pcc.newImsi())));
    }

    /** The Specific-Action of the AF's next RAR, and the components that it is about. */
    private String event() {
        RawMessage rar = af.accept(RAR);
        assertThat(rar.session()).isEqualTo(rx);
        return rar.one(SPECIFIC_ACTION).number() + " "
                + rar.all(FLOWS, MEDIA_COMPONENT_NUMBER).stream()
                        .map(RawAvp::number)
                        .toList();
    }

    private static RawAvp signalling(IpAddress address) {
        return group(
                MEDIA_COMPONENT_DESCRIPTION,
                avp(MEDIA_COMPONENT_NUMBER, 0),
                group(
                        MEDIA_SUB_COMPONENT,
                        avp(FLOW_NUMBER, 1),
                        avp(FLOW_USAGE, 2),
                        avp(FLOW_DESCRIPTION, "permit out ip from 192.0.2.1 5060 to " + address + " 5060")));
    }

    private static RawAvp experimental(int code) {
        return group(EXPERIMENTAL_RESULT, avp(VENDOR_ID, VENDOR_3GPP), avp(EXPERIMENTAL_RESULT_CODE, code));
    }
}

package org.imstier.system.diameter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.system.support.DiameterCodes.ALLOCATION_RETENTION_PRIORITY;
import static org.imstier.system.support.DiameterCodes.APN_AGGREGATE_MAX_BITRATE_DL;
import static org.imstier.system.support.DiameterCodes.APN_AGGREGATE_MAX_BITRATE_UL;
import static org.imstier.system.support.DiameterCodes.CC_REQUEST_NUMBER;
import static org.imstier.system.support.DiameterCodes.CC_REQUEST_TYPE;
import static org.imstier.system.support.DiameterCodes.DEFAULT_EPS_BEARER_QOS;
import static org.imstier.system.support.DiameterCodes.FEATURE_LIST;
import static org.imstier.system.support.DiameterCodes.FLOW_DESCRIPTION;
import static org.imstier.system.support.DiameterCodes.FRAMED_IP_ADDRESS;
import static org.imstier.system.support.DiameterCodes.MEDIA_COMPONENT_DESCRIPTION;
import static org.imstier.system.support.DiameterCodes.MEDIA_SUB_COMPONENT;
import static org.imstier.system.support.DiameterCodes.PRE_EMPTION_CAPABILITY;
import static org.imstier.system.support.DiameterCodes.PRE_EMPTION_VULNERABILITY;
import static org.imstier.system.support.DiameterCodes.PRIORITY_LEVEL;
import static org.imstier.system.support.DiameterCodes.QOS_CLASS_IDENTIFIER;
import static org.imstier.system.support.DiameterCodes.QOS_INFORMATION;
import static org.imstier.system.support.DiameterCodes.RAR;
import static org.imstier.system.support.DiameterCodes.RAT_TYPE;
import static org.imstier.system.support.DiameterCodes.SESSION_ID;
import static org.imstier.system.support.DiameterCodes.SUBSCRIPTION_ID;
import static org.imstier.system.support.DiameterCodes.SUBSCRIPTION_ID_DATA;
import static org.imstier.system.support.DiameterCodes.SUPPORTED_FEATURES;
import static org.imstier.system.support.Pcc.attached;
import static org.imstier.system.support.Pcc.detach;
import static org.imstier.system.support.Pcc.filters;
import static org.imstier.system.support.Pcc.hangUp;
import static org.imstier.system.support.Pcc.rules;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.imstier.common.net.IpAddress;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.Peers;
import org.imstier.system.support.RawDiameter;
import org.imstier.system.support.RawMessage;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What Open5GS's gateway and Kamailio sent in real VoLTE registrations and calls, with every AVP as it was. */
@ExtendWith(Lab.class)
class DiameterSamplesIT {
    private final Path samples = Peers.samples("diameter");

    /** The captures share their Origin-Hosts, and so their connections. */
    private static RawDiameter gateway;

    private static RawDiameter af;

    @BeforeAll
    static void connect() {
        gateway = new RawDiameter("pgw.epc.mnc001.mcc001.3gppnetwork.org", RawDiameter.MASTER_PORT);
        af = new RawDiameter("pcscf.ims.mnc001.mcc001.3gppnetwork.org", RawDiameter.MASTER_PORT);
    }

    @AfterAll
    static void disconnect() throws IOException {
        gateway.close();
        af.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain-register", "ipsec-register"})
    void aRegistrationGetsTheDefaultBearersThatTheRealPcrfGaveAndNeedsNoRule(String capture) throws IOException {
        List<RawMessage> real = read(capture, "gx-cca");
        List<RawMessage> ccrs = read(capture, "gx-ccr");
        List<RawMessage> aars = read(capture, "rx-aar");

        for (int i = 0; i < ccrs.size(); i++) {
            RawMessage cca = gateway.tell(ccrs.get(i));
            for (int[] path : new int[][] {
                {SESSION_ID},
                {CC_REQUEST_TYPE},
                {CC_REQUEST_NUMBER},
                {DEFAULT_EPS_BEARER_QOS, QOS_CLASS_IDENTIFIER},
                {DEFAULT_EPS_BEARER_QOS, ALLOCATION_RETENTION_PRIORITY, PRIORITY_LEVEL},
                {DEFAULT_EPS_BEARER_QOS, ALLOCATION_RETENTION_PRIORITY, PRE_EMPTION_CAPABILITY},
                {DEFAULT_EPS_BEARER_QOS, ALLOCATION_RETENTION_PRIORITY, PRE_EMPTION_VULNERABILITY}
            }) {
                assertThat(cca.one(path)).isEqualTo(real.get(i).one(path));
            }
            assertThat(List.of(
                            cca.all(QOS_INFORMATION, APN_AGGREGATE_MAX_BITRATE_DL),
                            cca.all(QOS_INFORMATION, APN_AGGREGATE_MAX_BITRATE_UL)))
                    .containsExactly(
                            ccrs.get(i).all(QOS_INFORMATION, APN_AGGREGATE_MAX_BITRATE_DL),
                            ccrs.get(i).all(QOS_INFORMATION, APN_AGGREGATE_MAX_BITRATE_UL));
            assertThat(cca.one(SUPPORTED_FEATURES, FEATURE_LIST).number()).isEqualTo(0b11);
        }
        aars.forEach(aar ->
                assertThat(af.tell(aar).one(RAT_TYPE).number()).as("EUTRAN").isEqualTo(1004));

        gateway.expectNothing();
        String imsi = ccrs.get(0).one(SUBSCRIPTION_ID, SUBSCRIPTION_ID_DATA).text();
        assertThat(Network.view(imsi).path("connections").findValuesAsString("apn"))
                .containsExactly("internet", "ims");
        assertThat(Network.sessionCount(imsi)).isEqualTo(aars.size());
        aars.forEach(aar -> af.tell(hangUp(af, aar.session())));
        ccrs.forEach(ccr -> gateway.tell(detach(gateway, ccr.session())));
    }

    @ParameterizedTest
    @CsvSource({"plain-call,", "precondition-call,2049"})
    void aCallGetsItsRatesAndFiltersThatRunTowardTheUe(String capture, Integer rtcp) throws IOException {
        List<RawMessage> aars = read(capture, "rx-aar");
        assertThat(aars).hasSize(2);
        for (RawMessage aar : aars) {
            IpAddress ue = new IpAddress(aar.one(FRAMED_IP_ADDRESS).data());
            String gx = attached(gateway, ue);

            af.tell(aar);

            RawMessage rar = gateway.accept(RAR);
            List<String> expected = new ArrayList<>(List.of("1-1 QCI 1 ARP 9 MBR 41000/41000 GBR 41000/41000 gate 2"));
            if (rtcp != null) {
                expected.add("1-2 QCI 1 ARP 9 MBR R/R GBR R/R gate 2".replace("R/R", rtcp + "/" + rtcp));
            }
            assertThat(rules(rar)).isEqualTo(expected);
            assertThat(filters(rar))
                    .containsExactlyInAnyOrderElementsOf(
                            aar.all(MEDIA_COMPONENT_DESCRIPTION, MEDIA_SUB_COMPONENT, FLOW_DESCRIPTION).stream()
                                    .map(filter -> onGx(filter.text(), ue))
                                    .toList());
            af.tell(hangUp(af, aar.session()));
            gateway.accept(RAR);
            gateway.tell(detach(gateway, gx));
        }
    }

    /** Whatever the AF called it, a packet from the UE goes uplink. */
    private static String onGx(String filter, IpAddress ue) {
        List<String> ends = Splitter.on(" to ").splitToList(filter.replaceFirst(".* from ", ""));
        return ends.get(0).startsWith(ue + " ")
                ? "2 permit out 17 from " + ends.get(1) + " to " + ends.get(0)
                : "1 permit out 17 from " + ends.get(0) + " to " + ends.get(1);
    }

    private List<RawMessage> read(String capture, String kind) throws IOException {
        List<RawMessage> messages = new ArrayList<>();
        try (Stream<Path> files = Files.list(samples.resolve(capture))) {
            for (Path file : files.filter(path -> path.toString().endsWith(kind + ".bin"))
                    .sorted()
                    .toList()) {
                messages.add(RawMessage.decode(Files.readAllBytes(file)));
            }
        }
        assertThat(messages).isNotEmpty();
        return messages;
    }
}

package org.imstier.system.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.system.support.DiameterCodes.ALLOCATION_RETENTION_PRIORITY;
import static org.imstier.system.support.DiameterCodes.APN_AGGREGATE_MAX_BITRATE_DL;
import static org.imstier.system.support.DiameterCodes.APN_AGGREGATE_MAX_BITRATE_UL;
import static org.imstier.system.support.DiameterCodes.AUTHORIZATION_TOKEN;
import static org.imstier.system.support.DiameterCodes.BEARER_IDENTIFIER;
import static org.imstier.system.support.DiameterCodes.BEARER_OPERATION;
import static org.imstier.system.support.DiameterCodes.BINDING_INFORMATION;
import static org.imstier.system.support.DiameterCodes.DEFAULT_EPS_BEARER_QOS;
import static org.imstier.system.support.DiameterCodes.FRAMED_IP_ADDRESS;
import static org.imstier.system.support.DiameterCodes.OUR_VENDOR;
import static org.imstier.system.support.DiameterCodes.PRIORITY_LEVEL;
import static org.imstier.system.support.DiameterCodes.QOS_CLASS_IDENTIFIER;
import static org.imstier.system.support.DiameterCodes.QOS_INFORMATION;
import static org.imstier.system.support.DiameterCodes.RAR;
import static org.imstier.system.support.DiameterCodes.SERVICE_URN;
import static org.imstier.system.support.Pcc.VIDEO;
import static org.imstier.system.support.Pcc.attach;
import static org.imstier.system.support.Pcc.audio;
import static org.imstier.system.support.Pcc.call;
import static org.imstier.system.support.Pcc.detach;
import static org.imstier.system.support.Pcc.hangUp;
import static org.imstier.system.support.Pcc.imsi;
import static org.imstier.system.support.Pcc.media;
import static org.imstier.system.support.Pcc.rules;
import static org.imstier.system.support.RawAvp.avp;
import static org.imstier.system.support.RawAvp.group;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.imstier.common.net.IpAddress;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Pcc;
import org.imstier.system.support.PolicyInForce;
import org.imstier.system.support.RawAvp;
import org.imstier.system.support.RawDiameter;
import org.imstier.system.support.RawMessage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The stack's policy file is changed under the running PDFs. */
@ExtendWith(Lab.class)
class PolicyFileIT {
    private static final String POLICY = """
            # Saved by Notepad
            media:
              video: {ceiling: 256 kbps}
            classes:
              conversational: {qci: 3, arp: 4}
            profiles:
              - apns: [ims]
                imsis: 00103*
                limits: {sessions: 1}
                gateway:
                  default-arp: 6
                  ambr: 2Mbit/s
              - imsis: 001039999999999
                gateway: {barred: true}
            """;

    private final RawDiameter gateway = new RawDiameter("pgw");
    private final RawDiameter af = new RawDiameter("af");
    private final IpAddress ue = Pcc.newAddress();

    private PolicyInForce policy;

    @BeforeEach
    void install() throws IOException {
        policy = new PolicyInForce(("\uFEFF" + POLICY.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_16LE));
    }

    @AfterEach
    void restore() throws IOException {
        policy.close();
        gateway.close();
        af.close();
    }

    @Test
    void itDecidesRatesClassesPrioritiesAndLimitsAndOutlastsABadFile() throws IOException {
        String gx = gateway.newSession();
        RawMessage cca = gateway.tell(attach(
                gateway,
                gx,
                avp(FRAMED_IP_ADDRESS, ue),
                imsi("001030000000001"),
                group(
                        QOS_INFORMATION,
                        avp(APN_AGGREGATE_MAX_BITRATE_UL, 1_000_000),
                        avp(APN_AGGREGATE_MAX_BITRATE_DL, 9_000_000))));
        assertThat(List.of(
                        cca.one(DEFAULT_EPS_BEARER_QOS, ALLOCATION_RETENTION_PRIORITY, PRIORITY_LEVEL),
                        cca.one(QOS_INFORMATION, APN_AGGREGATE_MAX_BITRATE_UL),
                        cca.one(QOS_INFORMATION, APN_AGGREGATE_MAX_BITRATE_DL)))
                .map(RawAvp::number)
                .containsExactly(6, 1_000_000, 2_000_000);

        policy.save("limits:\n  guaranteed-rate: fast\n".getBytes(UTF_8));
        assertThat(policy.faults())
                .hasSize(2)
                .allSatisfy(fault -> assertThat(fault)
                        .contains("policy.yaml: line 2: limits.guaranteed-rate: 'fast' is not a rate"));

        List<String> calls = List.of(af.newSession(), af.newSession());
        af.tell(call(af, calls.get(0), ue, media(1, VIDEO, ue, 900_000)));
        assertThat(rules(gateway.accept(RAR)))
                .containsExactly("1-1 QCI 3 ARP 4 MBR 256000/256000 GBR 256000/256000 gate 2");
        assertThat(af.ask(call(af, calls.get(1), ue, audio(ue))).verdict())
                .isEqualTo("5063 the UE may have 1 sessions, and this would make 2");
        af.tell(call(af, calls.get(1), ue, audio(ue), avp(SERVICE_URN, "sos.police")));
        assertThat(rules(gateway.accept(RAR))).singleElement().asString().contains("QCI 1 ARP 1 ");

        calls.forEach(session -> af.tell(hangUp(af, session)));
        gateway.tell(detach(gateway, gx));
    }

    @Test
    void aRefusedCcrInitialLeavesNoRecordAndNoIndexEntry() {
        String imsi = "001039999999999";
        RawAvp badQci = group(DEFAULT_EPS_BEARER_QOS, avp(QOS_CLASS_IDENTIFIER, 0));
        RawAvp forgedToken = new RawAvp(
                BINDING_INFORMATION,
                OUR_VENDOR,
                group(BINDING_INFORMATION, avp(AUTHORIZATION_TOKEN, "forged")).data());

        assertThat(gateway.ask(attach(gateway, gateway.newSession(), avp(FRAMED_IP_ADDRESS, ue), imsi(imsi)))
                        .verdict())
                .isEqualTo("5003 the operator's policy bars this subscriber on APN ims");
        assertThat(gateway.ask(attach(gateway, gateway.newSession(), avp(FRAMED_IP_ADDRESS, ue), badQci))
                        .result())
                .isEqualTo(5004);
        assertThat(gateway.ask(attach(
                                gateway,
                                gateway.newSession(),
                                avp(FRAMED_IP_ADDRESS, ue),
                                avp(BEARER_IDENTIFIER, "5"),
                                avp(BEARER_OPERATION, 1),
                                forgedToken))
                        .result())
                .isEqualTo(5143);

        assertThat(Lab.redisText()).contains("pdf-1.ims.test").doesNotContain(gateway.host(), imsi, "ip:" + ue + "\n");
    }
}

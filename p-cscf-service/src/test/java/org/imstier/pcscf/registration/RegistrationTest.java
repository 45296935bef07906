package org.imstier.pcscf.registration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.imstier.common.data.Octets;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.sip.message.CSeq;
import org.imstier.sip.message.CallId;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.Status;
import org.imstier.sip.message.Transport;
import org.imstier.sip.transport.TransportAddress;
import org.imstier.store.table.RecordFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegistrationTest {
    private static final PublicIdentity ALICE = new PublicIdentity("sip:alice@ims.test");
    private static final PublicIdentity NUMBER = new PublicIdentity("tel:+12025550101");
    private static final PublicIdentity BOB = new PublicIdentity("sip:bob@ims.test");
    private static final UeFlow FLOW =
            UeFlow.of(new TransportAddress(Transport.TCP, IpAddress.of("2001:db8::7"), 50_000));
    private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");

    private final Registration registration = new Registration(
            FLOW,
            List.of(new Binding(ALICE, List.of(NUMBER, ALICE), List.of("<sip:orig@core;lr>"), NOW, null, null)),
            null);

    @Test
    void onlyRegisteredIdentitiesAreAssertedAndAtMostOneOfEachScheme() {
        assertThat(registration
                        .assertion(List.of(BOB, ALICE, ALICE, NUMBER), List.of())
                        .identities())
                .containsExactly(ALICE, NUMBER);
        assertThat(registration.assertion(List.of(BOB), List.of(ALICE)).identities())
                .containsExactly(ALICE);
        assertThat(registration.assertion(List.of(BOB), List.of(BOB)).identities())
                .containsExactly(NUMBER);
    }

    @Test
    void aFlowIsFoundAgainByItsToken() {
        assertThat(FLOW.token()).isEqualTo("tcp-20010db8000000000000000000000007-c350");
        assertThat(UeFlow.fromToken(FLOW.token())).hasValue(FLOW);
        assertThat(UeFlow.fromToken("udp-7f000001-0000")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        <sip:a@h>;expires=600                  | <sip:other@h>;expires=900, <sip:a@H;alias=1>;expires=60 | 60
        <sip:a@h>;expires=600                  | ''                                                      | 600
        sip:a@h                                | <sip:rewritten@h>;expires=60                            | 3600
        <sip:a@h>;+sip.instance="<urn:x>"      | <sip:rewritten@h>;expires=60;+sip.instance="<urn:x>"    | 60
        <sip:a@h>;expires=0, <sip:b@h>;expires=5 | <sip:b@h>                                             | 5
        """)
    void aBindingLastsAsLongAsTheCoreGrantsItsOwnContacts(String asked, String listed, long seconds) {
        assertThat(grant("1", asked, listed).applyTo(null).expiresAt()).isEqualTo(NOW.plusSeconds(seconds));
    }

    @Test
    void aBindingGoesWithItsLastContact() {
        Binding both = grant("1", "<sip:b@h>", "<sip:a@h>;expires=90, <sip:b@h>;expires=60")
                .applyTo(grant("1", "<sip:a@h>", "").applyTo(null));

        assertThat(grant("1", "<sip:a@h>;expires=0", "<sip:b@h>;expires=50")
                        .applyTo(both)
                        .expiresAt())
                .isEqualTo(NOW.plusSeconds(50));
        assertThat(grant("1", "<sip:a@h>;expires=0", "").applyTo(both).expiresAt())
                .isBefore(NOW);
        assertThat(grant("1", "*", "").applyTo(both).expiresAt()).isBefore(NOW);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        2 | <sip:a@new>;+sip.instance="<urn:x>";reg-id=1 | true
        1 | <sip:a@old>;+sip.instance="<urn:x>";reg-id=2 | false
        1 | <sip:a@new>;+sip.instance="<urn:y>";reg-id=1 | false
        1 | <sip:a@new>                                  | true
        2 | <sip:a@old>                                  | true
        2 | <sip:a@new>                                  | false
        2 | *                                            | true
        """)
    void aDeviceIsKnownByItsInstanceOrElseItsCallIdOrContact(String callId, String contact, boolean same) {
        Binding old =
                grant("1", "<sip:a@old>;+sip.instance=\"<urn:x>\";reg-id=1", "").applyTo(null);

        assertThat(grant(callId, contact, "").supersedes(old)).isEqualTo(same);
    }

    @Test
    void aRegInfoChangesOnlyWhatItSaysOfOurOwnContacts() {
        Binding binding = grant("1", "<sip:a@h>", "").applyTo(null).withIdentities(List.of(ALICE, NUMBER));

        Binding changed = regInfo(
                        entry(
                                ALICE,
                                "<contact state='terminated'><uri>sip:other@h</uri></contact><contact state='active' event='shortened' expires='30'><uri> sip:a@h </uri></contact>"),
                        entry(NUMBER, "<contact state='terminated'><uri>sip:a@h;alias=1</uri></contact>"),
                        entry(BOB, "<contact state='active'><uri>sip:a@h</uri></contact>"))
                .applyTo(binding, NOW);

        assertThat(changed.identities()).containsExactly(ALICE, BOB);
        assertThat(changed.expiresAt()).isEqualTo(NOW.plusSeconds(30));
        assertThat(regInfo(entry(ALICE, "")).applyTo(binding, NOW)).isEqualTo(binding);
        assertThat(regInfo(entry(ALICE, "<contact state='terminated'><uri>sip:a@h</uri></contact>"))
                        .applyTo(binding, NOW)
                        .expiresAt())
                .isBefore(NOW);
    }

    @ParameterizedTest
    @ValueSource(strings = {"<reginfo>", "<presence/>", "<!DOCTYPE reginfo [<!ENTITY a 'b'>]><reginfo>&a;</reginfo>"})
    void aBadRegInfoIsRefused(String document) {
        assertThatExceptionOfType(SipRefusal.class)
                .isThrownBy(() -> RegInfoParser.parse(Octets.utf8(document)))
                .withMessageStartingWith("the reginfo is malformed: ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        username="a", response=""                    | UDP | ''
        username="a", response="1"                   | UDP | ip-assoc-pending
        username="known", response="1"               | TCP | ip-assoc-yes
        username="a", response="1"                   | TLS | tls-pending
        username="known", algorithm=AKAv1-MD5        | UDP | no
        """)
    void theCoreHearsOnlyOurWordOnProtection(String credentials, Transport transport, String protection) {
        Headers forged = Headers.NONE.with("Authorization", "Digest integrity-protected=\"auth-done\"," + credentials);

        assertThat(AuthorizationHeader.markProtection(forged, transport, IntegrityProtection.NONE, Optional.of("known"))
                        .lines("Authorization"))
                .containsExactly("Digest " + credentials
                        + (protection.isEmpty() ? "" : ", integrity-protected=\"" + protection + "\""));
    }

    /** What the first release stored. It must stay readable. */
    @Test
    void opensFormat1() throws IOException {
        assertThat(stored("registration.json")).isEqualTo(registration);
    }

    @Test
    void opensFormat1WithADevice() throws IOException {
        Device device = new Device(new CallId("c"), List.of(new Contact("sip:a@h", "<urn:x> 1", NOW)), 5060, "alice");
        RegSubscription subscription = new RegSubscription(
                new CallId("s"),
                "t",
                2,
                new RegSubscription.Notifier("<sip:a@x>;tag=n", "sip:core", List.of("<sip:i;lr>")),
                3,
                NOW);

        assertThat(stored("registration-with-device.json").bindings())
                .containsExactly(new Binding(ALICE, List.of(ALICE), List.of(), NOW, device, subscription));
    }

    private static Registration stored(String name) throws IOException {
        return new RecordFormat<>(Registration.class)
                .decode(Files.readString(Path.of("src/test/resources/format-1", name)));
    }

    private static RegistrationGrant grant(String callId, String asked, String listed) {
        SipRequest request = SipRequest.of(
                        "sip:ims.test",
                        "<" + ALICE + ">",
                        "<" + ALICE + ">",
                        new CallId(callId),
                        new CSeq(1, "REGISTER"))
                .mapHeaders(headers -> headers.with("Via", "SIP/2.0/TCP h").with("Contact", asked));
        return new RegistrationGrant(
                ALICE,
                FLOW,
                request,
                request.response(Status.OK).mapHeaders(headers -> headers.with("Contact", listed)),
                NOW);
    }

    private static String entry(PublicIdentity identity, String contacts) {
        return "<registration aor='" + identity + "' state='active'>" + contacts + "</registration>";
    }

    private static RegInfo regInfo(String... entries) {
        return RegInfoParser.parse(Octets.utf8("<reginfo xmlns='urn:ietf:params:xml:ns:reginfo' version='1'>"
                + String.join("", entries) + "</reginfo>"));
    }
}

package org.imstier.pcscf.registration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.Transport;
import org.imstier.store.table.RecordFormat;
import org.junit.jupiter.api.Test;

class RegistrationTest {
    private static final PublicIdentity ALICE = new PublicIdentity("sip:alice@ims.test");
    private static final PublicIdentity NUMBER = new PublicIdentity("tel:+12025550101");
    private static final UeFlow FLOW = new UeFlow(Transport.TCP, IpAddress.of("2001:db8::7"), 50_000);

    private final Registration registration = new Registration(
            FLOW,
            List.of(new Binding(
                    ALICE,
                    List.of(NUMBER, ALICE),
                    List.of("<sip:orig@core;lr>"),
                    Instant.parse("2030-01-01T00:00:00Z"))));

    @Test
    void onlyARegisteredIdentityIsAsserted() {
        PublicIdentity other = new PublicIdentity("sip:bob@ims.test");

        assertThat(registration.assertion(List.of(other, ALICE)).identity()).isEqualTo(ALICE);
        assertThat(registration.assertion(List.of(other)).identity()).isEqualTo(NUMBER);
    }

    @Test
    void aFlowIsFoundAgainByItsToken() {
        assertThat(FLOW.token()).isEqualTo("tcp-20010db8000000000000000000000007-c350");
        assertThat(UeFlow.fromToken(FLOW.token())).hasValue(FLOW);
        assertThat(UeFlow.fromToken("udp-7f000001-0000")).isEmpty();
    }

    /** What the first release stored. It must stay readable. */
    @Test
    void opensFormat1() throws IOException {
        String stored = Files.readString(Path.of("src/test/resources/format-1/registration.json"));

        assertThat(new RecordFormat<>(Registration.class).decode(stored)).isEqualTo(registration);
    }
}

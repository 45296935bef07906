package org.imstier.system.gtp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.support.RawSgsn.QOS;
import static org.imstier.system.support.RawSgsn.cause;
import static org.imstier.system.support.RawSgsn.message;
import static org.imstier.system.support.RawSgsn.teidOf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.imstier.system.support.Child;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.Peers;
import org.imstier.system.support.RawUdp;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The gateway against octets that are written out here, and against sgsnemu. */
@ExtendWith(Lab.class)
class GtpIT {
    private static final String ADDRESSES = "8500047f000004".repeat(2);

    private static final AtomicInteger NUMBERS = new AtomicInteger(10);

    private final int number = NUMBERS.incrementAndGet();
    private final String imsi = "0010199999999" + number;
    private final String create =
            "02" + "000191999999" + (number / 10) + "9" + "f" + (number % 10) + "0ffd" + "1000000011" + "1100000022"
                    + "1405" + "800002f121" + "83000403696d73" + "84000480000c00" + ADDRESSES + QOS;
    private RawUdp sgsn;

    @BeforeEach
    void open() throws IOException {
        sgsn = new RawUdp("127.0.0.4", "127.0.0.2", 2123);
    }

    @AfterEach
    void close() {
        sgsn.close();
    }

    @Test
    void sgsnemuCreatesAndDeletesAContext(@TempDir Path state) throws Exception {
        String sgsnemu = Peers.require("sgsnemu", "osmo-ggsn");
        // sgsnemu drops the leading zeros of MCC 001, so this is the other MCC for tests.
        String imsi = "999990000000001";
        try (Child emulator = Child.start(
                        "stdbuf",
                        "-oL",
                        sgsnemu,
                        "-l",
                        "127.0.0.5",
                        "-r",
                        "127.0.0.2",
                        "-a",
                        "ims",
                        "-i",
                        imsi,
                        "--timelimit",
                        3,
                        "--statedir",
                        state)
                .doneAfter("Received delete PDP context response")) {
            await().until(() -> Lab.rest().ue(imsi).status() == 200);
            String address = Network.view(imsi).at("/contexts/0/address").asString();

            await().atMost(Duration.ofSeconds(40))
                    .until(() -> emulator.output().contains("Received delete PDP context response"));

            assertThat(emulator.output())
                    .contains(
                            "Received echo response",
                            address,
                            "Received delete PDP context response. Cause value: 128");
            assertThat(Lab.rest().ue(imsi).status()).isEqualTo(404);
        }
    }

    @Test
    void aContextIsCreatedUpdatedAndDeletedAndEachRepeatGetsTheSameResponse() throws IOException {
        String created = twice(message(16, "00000000", 1, create));
        assertThat(created)
                .matches("3211....00000022" + "00010000" + "0180" + "08fe" + "0e.." + "10.{8}" + "11.{8}" + "1405"
                        + "7f.{8}" + "800006f1217f2d...." + "840008" + "80000c047f000001" + "(8500047f000002){2}"
                        + QOS);
        String teid = teidOf(created);
        assertThat(Network.view(imsi).path("contexts")).hasSize(1);

        assertThat(twice(message(18, teid, 2, "1000000033" + "1100000044" + "1405" + ADDRESSES + QOS)))
                .startsWith("3213")
                .contains("00000044" + "00020000" + "0180");

        assertThat(twice(message(20, teid, 3, "13ff1405"))).isEqualTo("32150006" + "00000044" + "00030000" + "0180");
        assertThat(ask(message(20, teid, 4, "13ff1405"))).isEqualTo("32150006" + "00000000" + "00040000" + "01c0");
        assertThat(Lab.rest().ue(imsi).status()).isEqualTo(404);
    }

    @Test
    void aNewCreateForALiveNsapiReplacesTheOldContext() throws IOException {
        String old = teidOf(ask(message(16, "00000000", 1, create)));

        String current = teidOf(ask(message(16, "00000000", 2, create)));

        assertThat(Network.view(imsi).path("contexts")).hasSize(1);
        assertThat(cause(ask(message(20, old, 3, "13ff1405")))).isEqualTo(192);
        sgsn.send(HexFormat.of()
                .parseHex(message(20, current, 4, "1405"))); // Ignored: the last context needs Teardown Ind.
        assertThat(ask(message(20, current, 5, "13ff1405"))).endsWith("00050000" + "0180");
    }

    @ParameterizedTest
    @CsvSource({
        "f157, '', 128, 800012f15720010db80045.{4}0000000000000002",
        "f18d, 94000180, 128, 800016f18d7f2d.{4}20010db80045.{4}0000000000000002", // Dual Address Bearer Flag
        "f18d, '', 130, 800006f1217f2d.{4}"
    })
    void thePdpTypeAndTheSgsnsFlagDecideTheAddresses(String type, String flags, int cause, String address)
            throws IOException {
        String created = ask(message(16, "00000000", 1, create.replace("f121", type) + flags));

        assertThat(cause(created)).isEqualTo(cause);
        assertThat(created).containsPattern("7f.{8}" + address + "84");
        assertThat(cause(ask(message(20, teidOf(created), 2, "13ff1405")))).isEqualTo(128);
    }

    @ParameterizedTest
    @CsvSource({
        "1405, '', 202", // no NSAPI
        "1100000022, '', 202", // no control TEID
        "870004020b921f, 870002020b, 201", // QoS too short
        "870004020b921f, 870009020b921f, 193", // an IE past the end
        "0ffd, 06fd, 193", // an unknown TV
        "0ffd1000000011, 10000000110ffd, 193", // out of order
        "03696d73, 03776562, 219", // another APN
        "f121, f001, 220", // PPP
        "800002f121, 800006f1210a000001, 220", // an address outside the pool
        "870004020b921f, 870004020b921f890001e0, 216" // a reserved TFT operation
    })
    void aFaultyCreateGetsItsCauseAndLeavesNothing(String good, String bad, int cause) throws IOException {
        assertThat(cause(ask(message(16, "00000000", 1, create.replace(good, bad)))))
                .isEqualTo(cause);
        assertThat(Lab.rest().ue(imsi).status()).isEqualTo(404);
    }

    @Test
    void aFaultyHeaderGetsTheErrorOfClause11() throws IOException {
        assertThat(ask("4001000900000100" + "0300010005")).isEqualTo("320300040000000000000000");
        assertThat(cause(ask(message(16, "00000000", 1, create) + "00"))).isEqualTo(193);

        String withExtension = message(16, "00000000", 2, "01000000" + create).replaceFirst("^32(.{20})00", "36$1c5");
        assertThat(ask(withExtension)).startsWith("321f");
        assertThat(cause(HexFormat.of().formatHex(sgsn.receive()))).isEqualTo(214);
    }

    @Test
    void noDatagramStopsEitherListener() throws IOException {
        Random random = new Random(18);
        for (int port : List.of(2123, 2152)) {
            try (RawUdp noise = new RawUdp("127.0.0.4", "127.0.0.2", port);
                    RawUdp echo = new RawUdp("127.0.0.4", "127.0.0.2", port)) {
                for (int i = 0; i < 1000; i++) {
                    byte[] damaged = HexFormat.of().parseHex(message(18, "00000001", i, create));
                    damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
                    noise.send(Arrays.copyOf(
                            damaged, random.nextBoolean() ? damaged.length : random.nextInt(damaged.length)));
                    if (i % 50 == 49) {
                        echo.send(HexFormat.of().parseHex(message(1, "00000000", i, "")));
                        assertThat(HexFormat.of().formatHex(echo.receive()))
                                .matches("3202000600000000%04x00000e..".formatted(i));
                    }
                }
            }
        }
    }

    @Test
    void aVendorSgsnsCreateIsUnderstood() throws IOException {
        String sample = HexFormat.of()
                .formatHex(Files.readAllBytes(Peers.samples("gtpv1").resolve("vendor-sgsn-create-request.bin")));
        // Its APN becomes ours, and its addresses become ones that an answer could safely go to.
        String body = sample.substring(24)
                .replaceFirst("83000706.{12}", "83000403696d73")
                .replace("c0000201", "7f000004");

        String created = ask(message(16, "00000000", 1, body));

        assertThat(cause(created)).isEqualTo(128);
        assertThat(cause(ask(message(20, teidOf(created), 2, "13ff1405")))).isEqualTo(128);
    }

    private String ask(String request) throws IOException {
        sgsn.send(HexFormat.of().parseHex(request));
        return HexFormat.of().formatHex(sgsn.receive());
    }

    private String twice(String request) throws IOException {
        String response = ask(request);
        assertThat(ask(request)).isEqualTo(response);
        return response;
    }
}

package org.imstier.system.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.imstier.system.support.Child;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Peers;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/**
 * Erlang/OTP's Diameter stack as a gateway and an AF, which checks what it gets against the specifications' grammars.
 */
@ExtendWith(Lab.class)
@Tag("long")
class OtpIT {
    @TempDir
    static Path build;

    @BeforeAll
    static void compile() throws Exception {
        String erl = Peers.require("erl", "erlang-diameter");
        String steps = """
                Make = fun(Name) ->
                    ok = diameter_make:codec("%1$s/" ++ Name ++ ".dia", [{outdir, "%2$s"}, {include, "%2$s"}]),
                    {ok, _} = compile:file("%2$s/" ++ Name, [{outdir, "%2$s"}, report])
                end,
                lists:foreach(Make, ["pcc", "rx", "gx"]),
                {ok, _} = compile:file("%1$s/client", [{outdir, "%2$s"}, report]),
                halt().
                """.formatted(Child.resource("otp"), build);
        try (Child compiler = Child.start(erl, "-noshell", "-pa", build, "-eval", steps)) {
            compiler.exitsWith(0);
        }
    }

    @Test
    void directly() throws Exception {
        try (Child otp = client("connect", 3868, "direct.otp.test")) {
            assertTheCall(otp.exitsWith(0));
        }
    }

    @Test
    void throughFreeDiameterAsARelay() throws Exception {
        String freeDiameter = Peers.require("freeDiameterd", "freediameterd");
        try (Child openssl = Child.start(
                Peers.require("openssl", "openssl"),
                "req",
                "-x509",
                "-newkey",
                "rsa:2048",
                "-nodes",
                "-subj",
                "/CN=relay.agents.test",
                "-keyout",
                "relay.key",
                "-out",
                "relay.crt")) {
            openssl.exitsWith(0);
        }
        try (Child relay = Child.start(freeDiameter, "-c", Child.resource("otp/relay.conf"))) {
            await().atMost(Duration.ofSeconds(30))
                    .until(() ->
                            Lab.log("master").contains("The link to relay.agents.test is open") || !relay.isAlive());
            assertThat(relay.isAlive()).as("%s", relay.output()).isTrue();
            try (Child otp = client("listen", 13870, "relayed.otp.test")) {
                String output = otp.exitsWith(0);
                assertTheCall(output);
                assertThat(output.lines().filter(line -> line.startsWith("ASR")))
                        .singleElement()
                        .asString()
                        .contains("\"master.ims.test\"]");
            }
        }
    }

    private static Child client(String role, int port, String host) throws IOException {
        return Child.start("erl", "-noshell", "-pa", build, "-run", "client", "main", role, port, host);
    }

    private static void assertTheCall(String output) {
        List<String> lines =
                output.lines().filter(line -> line.contains(" errors=")).toList();
        assertThat(lines)
                .map(line -> line.substring(0, line.indexOf(" #")))
                .as(output)
                .isEqualTo(Stream.of("AAA", "CCA", "AAA", "RAR", "CCA", "RAR", "CCA", "ASR", "STA", "CCA")
                        .map(command -> command + " errors=[]")
                        .toList());
        assertThat(lines.get(0)).contains("5065", "no gateway session has 10.60.0.1");
        assertThat(Stream.of(1, 2, 4, 6, 8, 9).map(lines::get))
                .allMatch(line -> line.contains("'Result-Code' => [2001]"));
        assertThat(lines.get(3))
                .contains(
                        "permit out 17 from 192.0.2.1 5000 to 10.60.0.1 4000",
                        "'Flow-Direction' => [2]",
                        "'Guaranteed-Bitrate-UL' => [41000]",
                        "'QoS-Class-Identifier' => [2]");
        assertThat(lines.get(5)).contains("'Specific-Action' => [2]");
        assertThat(Lab.rest().ue("10.60.0.1").status()).isEqualTo(404);
    }
}

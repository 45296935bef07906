package org.imstier.system.ipsec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.io.Closer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.imstier.lab.stack.LocalStack;
import org.imstier.system.support.Child;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Namespace;
import org.imstier.system.support.Peers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Handsets on Linux's own ESP, against a stack that has a host of its own. */
class LinuxEspIT {
    private static final Path DATA = Lab.WORK.resolve("linux-esp");

    @Test
    void handsetsRegisterCallAuthenticateAgainAndOutliveAKillAndTsharkDecryptsIt(@TempDir Path share) throws Exception {
        String tshark = Peers.require("tshark", "tshark");
        Path capture = DATA.resolve("esp.pcapng");
        String redis =
                LocalStack.fresh(Lab.HOME, DATA, System.out, Clock.systemUTC()).redisUri();
        try (Namespace host = new Namespace("esp");
                Closer opened = Closer.create()) {
            host.ip(
                    "tuntap add " + LinuxGuest.TAP + " mode tap", "address add 192.0.2.1/24 dev " + LinuxGuest.TAP,
                    "address add 2001:db8::1/64 dev " + LinuxGuest.TAP + " nodad",
                            "link set " + LinuxGuest.TAP + " up");
            opened.register(() -> tier(host, "down").awaitEnd());
            tier(host, "up").exitsWith(0);
            Child first = pCscf(host, redis, opened);
            try (Child sniffer = host.start(Map.of(), tshark, "-i", LinuxGuest.TAP, "-w", capture);
                    LinuxGuest guest = new LinuxGuest(
                            host, share, List.of("192.0.2.2/24", "192.0.2.3/24", "2001:db8::2/64"), scenario(share))) {
                await().atMost(Duration.ofMinutes(4))
                        .until(() -> !guest.isRunning() || Files.exists(share.resolve("kill")));
                assertThat(guest.isRunning()).as(guest.output()).isTrue();
                first.kill();
                Child second = pCscf(host, redis, opened);
                Files.createFile(share.resolve("restarted"));
                await().atMost(Duration.ofMinutes(3)).until(() -> !guest.isRunning());

                assertThat(guest.output())
                        .endsWith("exit 0\n")
                        .contains("IPv4 goes on after the kill", "IPv6 goes on after the kill");
                assertThat(first.output() + second.output()).doesNotContain(" ERROR ");
                sniffer.stop();
            }
        }
        assertDecrypts(tshark, capture, Files.readAllLines(share.resolve("sets")));
    }

    private static void assertDecrypts(String tshark, Path capture, List<String> sets) throws Exception {
        List<Object> command = new ArrayList<>(List.of(
                tshark,
                "-r",
                capture,
                "-n",
                "-o",
                "esp.enable_encryption_decode:TRUE",
                "-o",
                "esp.enable_authentication_check:TRUE"));
        sets.forEach(row -> command.addAll(List.of("-o", "uat:esp_sa:" + row)));
        command.addAll(List.of(
                "-Y",
                "esp && (ip.src == 192.0.2.1 || ipv6.src == 2001:db8::1) && (sip || esp.icv_bad == 1)",
                "-T",
                "fields",
                "-E",
                "separator=/s",
                "-e",
                "esp.icv_good",
                "-e",
                "esp.protocol",
                "-e",
                "sip.CSeq.method"));

        assertThat(Child.start(command.toArray()).exitsWith(0).lines().filter(line -> line.contains("0x")))
                .contains("1 0x11 REGISTER", "1 0x11 INVITE", "1 0x06 INVITE", "1 0x11 BYE")
                .allMatch(line -> line.startsWith("1 "));
    }

    private static List<String> scenario(Path share) {
        return List.of(
                java(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-Xmx200m",
                "-cp",
                System.getProperty("java.class.path"),
                GuestScenario.class.getName(),
                share.toString());
    }

    private static Child pCscf(Namespace host, String redis, Closer opened) throws IOException {
        Child child = host.start(
                Map.of("TIER_REDIS_URI", redis),
                java(),
                "-XX:TieredStopAtLevel=1",
                "-jar",
                Lab.HOME.resolve("p-cscf-service/target/p-cscf-service.jar").toAbsolutePath(),
                "--server.port=18091",
                "--spring.profiles.active=local",
                "--tier.diameter.identity=esp.ims.test",
                "--tier.p-cscf.pool=esp",
                "--tier.p-cscf.address=192.0.2.1,2001:db8::1",
                "--tier.p-cscf.core=sip:127.0.0.1:5070");
        opened.register(child::close);
        await().atMost(Duration.ofSeconds(90))
                .until(() -> child.output().contains("Started PCscfService") || !child.isAlive());
        assertThat(child.isAlive()).as(child.output()).isTrue();
        return child;
    }

    private static Child tier(Namespace host, String command) throws IOException {
        return host.start(Map.of("TIER_DATA", DATA.toString()), Lab.tierCommand(command));
    }

    private static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }
}

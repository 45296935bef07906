package org.imstier.system.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.base.Splitter;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import org.imstier.system.support.Child;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Namespace;
import org.imstier.system.support.Peers;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * sgsnemu, the kernel and dnsmasq around a stack that has a host of its own, set up as docs/reference/gateway.md says.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class PacketNetworkIT {
    private static final Path DATA = Lab.WORK.resolve("packet-network");
    private static final String SERVER = "198.18.0.2";

    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private Namespace gateway;
    private Namespace server;
    private Namespace ue;

    @BeforeAll
    void connect() throws Exception {
        gateway = closing(new Namespace("gateway"));
        server = closing(new Namespace("server"));
        ue = closing(new Namespace("ue"));
        gateway.ip(
                "link add gi type veth peer name eth0 netns " + server.name(),
                "address add 198.18.0.1/24 dev gi",
                "link set gi up");
        server.ip("address add " + SERVER + "/24 dev eth0", "link set eth0 up", "route add default via 198.18.0.1");
        gateway.start(Map.of(), "sh", "-c", "echo 1 > /proc/sys/net/ipv4/ip_forward")
                .exitsWith(0);

        if (Files.exists(DATA)) {
            MoreFiles.deleteRecursively(DATA, RecursiveDeleteOption.ALLOW_INSECURE);
        }
        Files.copy(
                Child.resource("gateway/application.yml"),
                Files.createDirectories(DATA).resolve("application.yml"));
        closing(() -> tier("down"));
        tier("up");
    }

    @AfterAll
    void disconnect() throws Exception {
        for (AutoCloseable resource : opened) {
            resource.close();
        }
    }

    @Test
    void sgsnemuPingsAHostBehindTheTunDeviceAndIsPingedByIt() throws Exception {
        try (Child emulator = sgsnemu("127.0.0.11", "-a internet --defaultroute")) {
            await().until(() -> ue.ip("route").contains("default"));

            assertThat(emulator.output()).contains("198.18.1.2");
            ping(ue, SERVER, 56);
            ping(server, "198.18.1.2", 4_000);
        }
    }

    @Test
    void theKernelMakesItsIpv6AddressFromTheRouterAdvertisement() throws Exception {
        try (Child emulator = sgsnemu("127.0.0.12", "-a internet -t v6 --defaultroute")) {
            await().until(() -> ue.ip("-6 address show scope global -tentative").contains("2001:db8:1:1:"));

            assertThat(emulator.output()).contains("Received ICMPv6 Router Advertisement");
            ping(ue, "2001:db8:1::1", 56);
        }
    }

    @Test
    void anAddressIsLeasedFromDnsmasqRenewedAndReleased(@TempDir Path state) throws Exception {
        try (Child dnsmasq = server.start(
                Map.of(),
                Peers.require("dnsmasq", "dnsmasq-base"),
                "--no-daemon",
                "--conf-file=/dev/null",
                "--port=0",
                "--no-ping",
                "--dhcp-leasefile=" + state.resolve("leases"),
                "--dhcp-range=198.18.2.77,198.18.2.77,255.255.255.0,2m",
                "--dhcp-option=option:T1,3")) {
            await().until(() -> dnsmasq.output().contains("DHCP, IP range"));
            try (Child emulator = sgsnemu("127.0.0.13", "-a corporate --defaultroute")) {
                await().until(() -> ue.ip("route").contains("default"));
                assertThat(emulator.output()).contains("198.18.2.77");

                await().untilAsserted(() -> assertThat(dnsmasq.output())
                        .containsSubsequence("DHCPDISCOVER", "DHCPOFFER", "DHCPACK", "DHCPREQUEST", "DHCPACK"));
                ping(ue, SERVER, 56);
                assertThat(state.resolve("leases")).content().contains("198.18.2.77");
            }
            await().untilAsserted(() -> assertThat(state.resolve("leases")).isEmptyFile());
            assertThat(dnsmasq.output()).contains("DHCPRELEASE(eth0) 198.18.2.77");
        }
    }

    private Child sgsnemu(String address, String arguments) throws IOException {
        String command = "stdbuf -oL %s -l %s -r 127.0.0.2 --nsapi 5 --createif --tun-device ue0 --netns %s %s"
                .formatted(Peers.require("sgsnemu", "osmo-ggsn"), address, ue.name(), arguments);
        return gateway.start(Map.of(), Splitter.on(' ').splitToList(command).toArray())
                .doneAfter("Received delete PDP context response");
    }

    private static void ping(Namespace from, String to, int size) throws Exception {
        assertThat(from.start(Map.of(), Peers.require("ping", "iputils-ping"), "-c3", "-i0.2", "-W2", "-s", size, to)
                        .exitsWith(0))
                .contains("3 received");
    }

    private void tier(String command) throws Exception {
        gateway.start(Map.of("TIER_DATA", DATA.toString()), Lab.tierCommand(command))
                .exitsWith(0);
    }

    @CanIgnoreReturnValue
    private <T extends AutoCloseable> T closing(T resource) {
        opened.push(resource);
        return resource;
    }
}

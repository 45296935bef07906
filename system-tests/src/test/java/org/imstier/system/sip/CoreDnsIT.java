package org.imstier.system.sip;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.stream.Stream;
import org.imstier.system.support.Child;
import org.imstier.system.support.ExtraPCscf;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Peers;
import org.imstier.system.support.RawPeer;
import org.imstier.system.support.RawSip;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The P-CSCF finds its core through dnsmasq (RFC 3263). */
@ExtendWith(Lab.class)
class CoreDnsIT {
    private static final String SRV = "--srv-host=_chosen._udp.core.test,";

    @Test
    void itFollowsNaptrAndSrvByPriorityAndTheirChangesAndOutlastsAnOutageOfDns() throws IOException {
        try (RawPeer first = RawPeer.udp("127.0.0.10", 5081, ExtraPCscf.ADDRESS);
                RawPeer second = RawPeer.udp("127.0.0.11", 5082, ExtraPCscf.ADDRESS);
                RawPeer ue = RawPeer.udp("127.49.0.1", 5060, ExtraPCscf.ADDRESS);
                Child dns = dnsmasq(SRV + "a.core.test,5081,10", SRV + "b.core.test,5082,20");
                ExtraPCscf pCscf = new ExtraPCscf("dns", "core=sip:core.test", "dns-servers=127.0.0.1:5533")) {
            pCscf.awaitReadiness();
            assertRegisterReaches(first, 503, ue);
            second.send(second.expect("REGISTER").response(403));

            dns.stop();
            await().atMost(Duration.ofSeconds(30)).until(() -> pCscf.log().contains("keeps the addresses that it had"));
            assertRegisterReaches(second, 403, ue);

            try (Child changed = dnsmasq(SRV + "a.core.test,5083,10");
                    RawPeer third = RawPeer.udp("127.0.0.10", 5083, ExtraPCscf.ADDRESS)) {
                await().atMost(Duration.ofSeconds(30))
                        .alias(changed.output())
                        .until(() -> pCscf.log().contains("The core is now at [udp:127.0.0.10:5083]"));
                assertRegisterReaches(third, 403, ue);
                second.ask(second.request("MESSAGE", "former", "sip:a@127.49.0.1"), 403);
            }
        }
    }

    private static void assertRegisterReaches(RawPeer node, int status, RawPeer ue) {
        RawSip sent = ue.send(ue.register("dns"));
        node.send(node.expect(message -> message.text().contains(sent.header("Call-ID")))
                .response(status));
    }

    private static Child dnsmasq(String... records) throws IOException {
        Child child = Child.start(Stream.concat(
                        Stream.of(
                                Peers.require("dnsmasq", "dnsmasq-base"),
                                "--no-daemon",
                                "--conf-file=/dev/null",
                                "--no-resolv",
                                "--no-hosts",
                                "--listen-address=127.0.0.1",
                                "--bind-interfaces",
                                "--port=5533",
                                "--local=/test/",
                                "--local-ttl=1",
                                "--naptr-record=core.test,10,10,s,SIP+D2U,,_chosen._udp.core.test",
                                "--host-record=a.core.test,127.0.0.10",
                                "--host-record=b.core.test,127.0.0.11"),
                        Stream.of(records))
                .toArray());
        await().until(() -> child.output().contains("started"));
        return child;
    }
}

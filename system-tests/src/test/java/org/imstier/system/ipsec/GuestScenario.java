package org.imstier.system.ipsec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.awaitility.Awaitility;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.sim.Audio;
import org.imstier.system.support.RawPeer;
import org.imstier.system.support.RawSip;

/** What the handsets in the guest do. It prints each step that has worked, and ends at the first that has not. */
final class GuestScenario {
    static final List<String> ALGORITHMS = List.of(
            "alg=hmac-md5-96",
            "alg=hmac-sha-1-96;ealg=null",
            "alg=hmac-md5-96;ealg=aes-cbc",
            "alg=hmac-sha-1-96;ealg=aes-cbc",
            "alg=hmac-md5-96;ealg=des-ede3-cbc",
            "alg=hmac-sha-1-96;ealg=des-ede3-cbc",
            "alg=null;ealg=aes-gcm");

    /** More than the link's MTU, so that it takes TCP, or fragments. */
    private static final String LARGE = "x".repeat(3_000);

    private static final IpAddress BOB = IpAddress.of("192.0.2.3");

    private final SipEnd bob =
            SipEnd.of(RawPeer.udp(BOB, 5062, IpAddress.of("192.0.2.1").withPort(5060)));
    private final String bobsContact = "<sip:bob@" + BOB + ":5062>";
    private final List<KernelHandset> handsets = new ArrayList<>();

    private record Call(RawSip invite, RawSip ok) {}

    private GuestScenario() throws IOException {}

    /** @param share the folder in which it asks for the P-CSCF to be killed, and leaves the keys */
    public static void main(String[] share) throws Exception {
        Awaitility.setDefaultTimeout(Duration.ofSeconds(30));
        new GuestScenario().run(Path.of(share[0]));
    }

    private void run(Path share) throws Exception {
        bob.ask(bob.out().register("bob"), 200);
        for (String algorithms : ALGORITHMS) {
            for (KernelHandset ue : List.of(register(true, algorithms), register(false, algorithms))) {
                hangUp(ue.udp(), call(ue, ue.udp(), ""));
                done(ue, "calls over UDP with " + algorithms);
            }
        }
        List<KernelHandset> both = List.of(register(true, ALGORITHMS.get(3)), register(false, ALGORITHMS.get(3)));
        List<Call> calls = new ArrayList<>();
        List<SipEnd> connections = new ArrayList<>();
        for (KernelHandset ue : both) {
            callsAndIsCalled(ue);
            Call call = call(ue, ue.udp(), "");
            ue.authenticate();
            isCalled(ue, "", ue::udp);
            done(ue, "authenticates again in a call");
            calls.add(call);
            connections.add(callsAndIsCalled(ue));
        }
        Files.createFile(share.resolve("kill"));
        await().atMost(Duration.ofMinutes(2)).until(() -> Files.exists(share.resolve("restarted")));
        for (int i = 0; i < both.size(); i++) {
            goesOn(both.get(i), calls.get(i), connections.get(i));
        }
        Files.write(
                share.resolve("sets"),
                handsets.stream()
                        .flatMap(ue -> ue.sets().stream())
                        .flatMap(set -> set.forWireshark().stream())
                        .toList());
    }

    private KernelHandset register(boolean v4, String algorithms) throws Exception {
        KernelHandset ue = new KernelHandset(
                "aka" + handsets.size(),
                IpAddress.of(v4 ? "192.0.2.2" : "2001:db8::2"),
                7000 + 10 * handsets.size(),
                IpAddress.of(v4 ? "192.0.2.1" : "2001:db8::1"),
                algorithms);
        handsets.add(ue);
        ue.authenticate();
        return ue;
    }

    /** @return its connection, which stays open */
    @CanIgnoreReturnValue
    private SipEnd callsAndIsCalled(KernelHandset ue) throws Exception {
        hangUp(ue.udp(), call(ue, ue.udp(), LARGE));
        isCalled(ue, "", ue::udp);
        SipEnd connection = ue.connect();
        hangUp(connection, call(ue, connection, LARGE));
        isCalled(ue, LARGE, ue::accept);
        done(ue, "calls and is called over UDP and TCP");
        return connection;
    }

    /** The new process first hears of the UE from the core. Both its connections are still open at the UE. */
    private void goesOn(KernelHandset ue, Call call, SipEnd stale) throws Exception {
        isCalled(ue, "", ue::udp);
        hangUp(ue.udp(), call);
        stale.out().send(new RawSip("\r\n\r\n"));
        stale.in().expect("closed");
        stale.in().close();
        callsAndIsCalled(ue);
        done(ue, "goes on after the kill");
    }

    private Call call(KernelHandset ue, SipEnd end, String subject) {
        RawSip invite = end.out()
                .send(ue.request("INVITE", "sip:bob@ims.test")
                        .with("Subject", subject)
                        .withSdp(Audio.amr(ue.address(), 5000).toSdp()));
        assertThat(bob.answer("INVITE", bobsContact, BOB).header("P-Asserted-Identity"))
                .contains(ue.identity());
        RawSip ok = end.in().expectFinal(invite, 200);
        end.out().send(SipEnd.inDialog("ACK", 1, invite, ok).with("Subject"));
        bob.in().expect("ACK");
        return new Call(invite.with("Subject"), ok);
    }

    private void hangUp(SipEnd end, Call call) {
        RawSip bye = end.out().send(SipEnd.inDialog("BYE", 2, call.invite(), call.ok()));
        bob.answer("BYE", bobsContact, BOB);
        end.in().expectFinal(bye, 200);
    }

    /** An INVITE with no SDP and no subject is small enough for UDP, and the ACK and the BYE are in any case. */
    private void isCalled(KernelHandset ue, String subject, Callable<SipEnd> reachedAt) throws Exception {
        String contact = ue.request("INVITE", "").header("Contact");
        RawSip invite =
                bob.out().send(bob.out().request("INVITE", "bob", ue.identity()).with("Subject", subject));
        assertThat(reachedAt.call().answer("INVITE", contact, ue.address()).header("Subject"))
                .isEqualTo(subject);
        RawSip ok = bob.in().expectFinal(invite, 200);
        bob.out()
                .send(SipEnd.inDialog("ACK", 1, invite.with("Subject"), ok)
                        .withSdp(Audio.amr(BOB, 5000).toSdp()));
        ue.udp().in().expect("ACK");
        RawSip bye = bob.out().send(SipEnd.inDialog("BYE", 2, invite.with("Subject"), ok));
        ue.udp().answer("BYE", contact, ue.address());
        bob.in().expectFinal(bye, 200);
    }

    private static void done(KernelHandset ue, String step) {
        System.out.println((ue.address().isV4() ? "IPv4 " : "IPv6 ") + step);
    }
}

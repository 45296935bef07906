package org.imstier.system.ipsec;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.aka.AkaChallenge;
import org.imstier.sip.message.Parameters;
import org.imstier.system.support.RawPeer;
import org.imstier.system.support.RawSip;

/** A handset on ordinary sockets, whose kernel does the ESP. Its SPIs are above 2^31. */
final class KernelHandset {
    private static final AtomicInteger SETS = new AtomicInteger();

    private final String user;
    private final IpAddress address;
    private final IpAddress pCscf;
    private final int serverPort;
    private final String algorithms;
    private final RawPeer server;
    private final ServerSocket listener;
    private final List<KernelSet> sets = new ArrayList<>();
    private RawPeer client;

    /** @param algorithms such as {@code alg=hmac-md5-96;ealg=null} */
    KernelHandset(String user, IpAddress address, int serverPort, IpAddress pCscf, String algorithms)
            throws IOException {
        this.user = user;
        this.address = address;
        this.pCscf = pCscf;
        this.serverPort = serverPort;
        this.algorithms = algorithms;
        this.server = RawPeer.udp(address, serverPort, pCscf.withPort(5060));
        this.listener = new ServerSocket(serverPort, 8, address.toInetAddress());
        listener.setSoTimeout(20_000);
        this.client = server;
    }

    String identity() {
        return "sip:" + user + "@ims.test";
    }

    IpAddress address() {
        return address;
    }

    List<KernelSet> sets() {
        return sets;
    }

    /**
     * The first time it begins unprotected. Later it asks for a challenge over its set, and deletes that afterwards.
     */
    void authenticate() throws IOException, InterruptedException, GeneralSecurityException {
        long spi = 0xF000_0000L + 2L * SETS.incrementAndGet();
        String offer = "ipsec-3gpp;%s;spi-c=%d;spi-s=%d;port-c=%d;port-s=%d"
                .formatted(algorithms, spi, spi + 1, serverPort + 1 + sets.size(), serverPort);
        RawSip register = request("REGISTER", "sip:ims.test")
                .with("Expires", "600")
                .with("Require", "sec-agree")
                .with("Security-Client", offer);
        RawSip challenge = udp().ask(
                        register.with(
                                "Authorization",
                                "Digest username=\"" + user + "@ims.test\", nonce=\"\", response=\"\""),
                        401);
        assertThat(challenge.header("WWW-Authenticate")).doesNotContain("ck=", "ik=");
        AkaChallenge aka = AkaChallenge.read(challenge.header("WWW-Authenticate"));
        KernelSet set = new KernelSet(
                address,
                pCscf,
                Parameters.parse(offer),
                Parameters.parse(challenge.header("Security-Server")),
                aka.keys().ck().toHex(),
                aka.keys().ik().toHex());
        set.install();
        client = RawPeer.udp(address, set.clientPort(), set.pCscfServer());
        udp().ask(
                        register.again()
                                .with("CSeq", "2 REGISTER")
                                .with("Authorization", aka.answer(user + "@ims.test", "sip:ims.test"))
                                .with("Security-Verify", challenge.header("Security-Server")),
                        200);
        if (!sets.isEmpty()) {
            Iterables.getLast(sets).delete();
        }
        sets.add(set);
    }

    /** Its Via and Contact name the server port. */
    RawSip request(String method, String uri) {
        return server.request(method, user, uri);
    }

    /** It sends from its client port, and receives at its server port. */
    SipEnd udp() {
        return new SipEnd(client, server);
    }

    SipEnd connect() throws IOException {
        KernelSet set = Iterables.getLast(sets);
        Socket socket = new Socket();
        socket.setReuseAddress(true);
        socket.bind(address.withPort(set.clientPort()));
        socket.connect(set.pCscfServer(), 20_000);
        return SipEnd.of(RawPeer.over(socket));
    }

    SipEnd accept() throws IOException {
        return SipEnd.of(RawPeer.over(listener.accept()));
    }
}

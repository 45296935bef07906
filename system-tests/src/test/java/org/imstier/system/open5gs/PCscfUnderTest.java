package org.imstier.system.open5gs;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.sim.Phone;
import org.imstier.system.support.Child;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Peers;

/** The stack's own P-CSCF or Kamailio's, and the phones that are registered at it. */
final class PCscfUnderTest implements AutoCloseable {
    /** Kamailio needs the master's name in a hosts file, which takes root. */
    enum Kind {
        TIER,
        KAMAILIO
    }

    private final InetSocketAddress address;
    private final String identity;
    private final Child kamailio;
    private final List<Phone> phones = new ArrayList<>();

    PCscfUnderTest(Kind kind) throws IOException {
        Instant began = Clock.systemUTC().instant();
        address = IpAddress.of(kind == Kind.TIER ? "127.0.0.1" : "127.0.0.10").withPort(5060);
        identity = kind == Kind.TIER ? "p-cscf.ims.test" : "kamailio.ims.test";
        Path files = Child.resource("open5gs");
        kamailio = kind == Kind.TIER
                ? null
                : Child.start(
                        "unshare",
                        "--mount",
                        "sh",
                        "-c",
                        "mount --bind \"$0\" /etc/hosts && exec \"$@\"",
                        files.resolve("hosts"),
                        Peers.require("kamailio", "kamailio"),
                        "-DD",
                        "-E",
                        "-m",
                        "256",
                        "-Y",
                        Lab.WORK,
                        "-w",
                        files,
                        "-f",
                        files.resolve("pcscf.cfg"));
        PeerStatuses.awaitUpSince(identity, kind == Kind.TIER ? Instant.EPOCH : began);
    }

    /** Its Origin-Host. */
    String identity() {
        return identity;
    }

    VolteCall.Party register(AttachedUe ue, IpAddress media) {
        Phone phone = new Phone("u" + ue.imsi(), ue.ipv4().withPort(Phone.PORT), address, event -> {});
        phones.add(phone);
        phone.register(3600);
        return new VolteCall.Party(ue, phone, media);
    }

    @Override
    public void close() {
        try {
            phones.forEach(phone -> phone.register(0));
        } finally {
            phones.forEach(Phone::close);
            Optional.ofNullable(kamailio).ifPresent(Child::close);
        }
    }
}

package org.imstier.lab.bench;

import com.google.common.io.Closer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.imstier.common.net.IpAddress;
import org.imstier.ipsec.esp.Algorithms;
import org.imstier.lab.load.Load;
import org.imstier.lab.load.SipLoad;
import org.imstier.lab.sim.Phone;
import org.imstier.lab.sim.UeSecurity;
import org.imstier.lab.stack.StackOptions;
import org.imstier.sip.message.Transport;

/** The same calls through one P-CSCF between phones that have IPsec and between phones that have none, in turns. */
record IpsecBench(Testbed testbed, BenchOptions options, Report report) {
    private static final int PAIRS = 100;
    private static final int REGISTRATION_SECONDS = 3_600;
    private static final int PORT = 5064;
    private static final InetSocketAddress P_CSCF = IpAddress.of("127.0.0.1").withPort(Transport.UDP.defaultPort());

    void run() throws IOException {
        testbed.up(StackOptions.DEFAULT, "redis", "core", "token", "master", "pdf-1", "p-cscf");
        try (Closer opened = Closer.create()) {
            SipLoad crowd = opened.register(new SipLoad(P_CSCF, testbed.scheduler()));
            List<SipLoad.LoadPhone> plain = new ArrayList<>();
            List<SipLoad.LoadPhone> secured = new ArrayList<>();
            for (int number = 1; number <= 2 * PAIRS; number++) {
                SipLoad.LoadPhone phone = crowd.open(
                        "plain" + number, IpAddress.of("127.46.0." + number).withPort(PORT));
                Load.times(1, once -> phone.register(REGISTRATION_SECONDS));
                plain.add(phone);
                secured.add(authenticated(
                        crowd,
                        "aka" + number,
                        IpAddress.of("127.46.1." + number).withPort(PORT),
                        opened));
            }
            Load.saturating(
                    options.warmUp(),
                    (number, answered) ->
                            calls(number % 2 == 0 ? plain : secured).start(number / 2, answered));
            report.add("offeredCallsPerSecond", options.rateOr(PAIRS));
            for (int round = 0; round < options.rounds; round++) {
                double without = round("unprotected", plain);
                report.add("cpuRatio", round("protected", secured) / without);
            }
        }
        report.note("A call has both its sides at the P-CSCF, over UDP. cpuRatio counts the P-CSCF and Redis.");
    }

    private static SipLoad.LoadPhone authenticated(SipLoad crowd, String user, InetSocketAddress local, Closer opened)
            throws IOException {
        UeSecurity security;
        try (Phone registrant = new Phone(user, local, P_CSCF, event -> {})) {
            security = opened.register(registrant.protect(Algorithms.SHA1_AES));
            registrant.authenticate(REGISTRATION_SECONDS);
        }
        SipLoad.LoadPhone phone = crowd.open(user, local);
        phone.takeOver(security);
        return phone;
    }

    /** @return the CPU of a call */
    private double round(String kind, List<SipLoad.LoadPhone> phones) {
        Testbed.Measured<Load.Result> measured =
                testbed.measure(() -> Load.at(options.rateOr(PAIRS), options.round(), calls(phones)));
        int calls = measured.result().required().completed();
        report.add("cpuMicrosPerCall." + kind + ".p-cscf", measured.of("p-cscf") / calls);
        report.add("cpuMicrosPerCall." + kind + ".redis", measured.of("redis") / calls);
        return (measured.of("p-cscf") + measured.of("redis")) / calls;
    }

    private static Load.Job calls(List<SipLoad.LoadPhone> phones) {
        return (number, answered) -> {
            SipLoad.LoadPhone caller = phones.get(number % PAIRS);
            return caller.call(phones.get(PAIRS + number % PAIRS)).thenCompose(caller::hangUp);
        };
    }
}

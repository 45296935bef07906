package org.imstier.system.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.imstier.common.data.Lists;
import org.imstier.common.data.Octets;
import org.imstier.lab.sim.Ue;

/** SIPp as one phone of a UE, on one port of the UE's address. It makes or takes one call. */
public final class Sipp implements AutoCloseable {
    private final String sipp = Peers.require("sipp", "sip-tester");
    private final Ue ue;
    private final int port;
    private final Path logs;
    private final String callId = UUID.randomUUID().toString();
    private Child child;
    private String scenario;

    private Sipp(Ue ue, int port, Path logs) {
        this.ue = ue;
        this.port = port;
        this.logs = logs;
    }

    public static Sipp registered(Ue ue, int port, Path logs) throws IOException, InterruptedException {
        Sipp phone = new Sipp(ue, port, logs);
        phone.run("register");
        phone.succeeds();
        return phone;
    }

    /** The digest challenge that the registration got. */
    public String challenge() throws IOException {
        return Files.readString(log("register"));
    }

    public void answer() throws IOException {
        run("callee", "-key", "rtp", 50_000);
    }

    /** Returns when the call is established. */
    public void call(Ue callee, int mediaPort) throws IOException {
        run(
                "caller",
                "-key",
                "rtp",
                mediaPort,
                "-key",
                "callee",
                callee.station().name(),
                "-cid_str",
                callId);
        awaitLine("established");
    }

    public Octets token() {
        return Octets.fromHex(awaitLine("token ").substring("token ".length()).strip());
    }

    /** Has the caller send a re-INVITE for 20 kbit/s, and returns when that is acknowledged. */
    public void lowerRate() throws IOException {
        cue(1);
        awaitLine("lowered");
    }

    public void hangUp() throws IOException {
        cue(2);
    }

    public void succeeds() throws IOException, InterruptedException {
        child.exitsWith(0);
    }

    @Override
    public void close() {
        child.close();
    }

    private void run(String name, Object... more) throws IOException {
        scenario = name;
        Stream<Object> command = Stream.of(
                sipp,
                "127.0.0.1:5060",
                "-sf",
                Child.resource("sipp/" + name + ".xml"),
                "-i",
                ue.address(),
                "-p",
                port,
                "-mi",
                ue.address(),
                "-ci",
                ue.address(),
                "-key",
                "user",
                ue.station().name(),
                "-m",
                1,
                "-nostdin",
                "-timeout",
                "60s",
                "-timeout_error",
                "-trace_logs",
                "-log_file",
                log(name));
        child = Child.start(Stream.concat(command, Stream.of(more)).toArray());
    }

    /** A scenario can wait only for a message of its own call, so the cue is an INFO that goes straight to it. */
    private void cue(int number) throws IOException {
        try (RawSocket socket = new RawSocket("127.0.0.1", ue.address().toString(), port)) {
            socket.send(String.join(
                            "\r\n",
                            "INFO sip:cue@127.0.0.1 SIP/2.0",
                            "Via: SIP/2.0/UDP 127.0.0.1;branch=z9hG4bKcue" + number,
                            "From: <sip:cue@127.0.0.1>;tag=cue",
                            "To: <sip:cue@127.0.0.1>",
                            "Call-ID: " + callId,
                            "CSeq: " + number + " INFO",
                            "Content-Length: 0",
                            "\r\n")
                    .getBytes(UTF_8));
        }
    }

    @CanIgnoreReturnValue
    private String awaitLine(String start) {
        return await().atMost(Duration.ofSeconds(20))
                .ignoreExceptions()
                .until(
                        () -> Lists.find(Files.readAllLines(log(scenario)), line -> line.startsWith(start)),
                        Optional::isPresent)
                .orElseThrow();
    }

    private Path log(String name) {
        return logs.resolve(ue.station().name() + "-" + port + "-" + name + ".log");
    }
}

package org.imstier.system.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.sim.Audio;
import org.imstier.sip.message.Transport;
import org.imstier.sip.transport.TransportAddress;

/** The steps of one party of a {@link SippCall}, and the SIPp process that takes them. */
public final class SippParty {
    private final String user;
    private final TransportAddress local;
    private final String callId;
    private final Consumer<Runnable> interludes;
    private final Path files =
            Lab.WORK.resolve("sipp").resolve(UUID.randomUUID().toString());
    private final SippScenario scenario;
    private Child child;
    private int marks;
    private String behaviours = "all";

    SippParty(String user, TransportAddress local, String callId, Consumer<Runnable> interludes) {
        this.user = user;
        this.local = local;
        this.callId = callId;
        this.interludes = interludes;
        this.scenario = new SippScenario(user, local);
    }

    public IpAddress address() {
        return local.address();
    }

    public String audio(int port, int kbps) {
        return Audio.amr(address(), port).withKbps(kbps).toSdp();
    }

    /** Registers, and answers a digest challenge if there is one. Zero seconds deregisters. */
    @CanIgnoreReturnValue
    public SippParty register(int seconds) {
        return step(() -> scenario.register(seconds));
    }

    @CanIgnoreReturnValue
    public SippParty invite(SippParty callee, String sdp, String... headers) {
        return begin("INVITE", callee.user, sdp, headers);
    }

    /** A request outside any dialog. */
    @CanIgnoreReturnValue
    public SippParty begin(String method, String callee, String sdp, String... headers) {
        return step(() -> scenario.initialRequest(method, callee, sdp, headers));
    }

    /** A request within the dialog. */
    @CanIgnoreReturnValue
    public SippParty send(String method, String sdp, String... headers) {
        return step(() -> scenario.requestInDialog(method, sdp, headers));
    }

    @CanIgnoreReturnValue
    public SippParty ack(String sdp) {
        return send("ACK", sdp);
    }

    @CanIgnoreReturnValue
    public SippParty ackFailure() {
        return step(() -> scenario.sibling("ACK"));
    }

    @CanIgnoreReturnValue
    public SippParty cancel() {
        return step(() -> scenario.sibling("CANCEL"));
    }

    @CanIgnoreReturnValue
    public SippParty expect(String method) {
        return step(() -> scenario.expectRequest(method));
    }

    @CanIgnoreReturnValue
    public SippParty expect(int status) {
        return step(() -> scenario.expectResponse(status));
    }

    /** Responds to the last request of that method. */
    @CanIgnoreReturnValue
    public SippParty respond(String method, int status, String sdp, String... headers) {
        return step(() -> scenario.response(method, status, sdp, headers));
    }

    /** For a call in which it may get a message twice. What it does expect must still come. */
    public void ignoreTheUnexpected() {
        behaviours = "all,-abortunexp";
    }

    /** The test runs this when the party has come here. The party goes on meanwhile. */
    @CanIgnoreReturnValue
    public SippParty meanwhile(Runnable action) {
        String mark = "mark " + ++marks + ".";
        scenario.log(mark);
        interludes.accept(() -> {
            await().atMost(Duration.ofSeconds(20))
                    .pollInterval(Duration.ofMillis(20))
                    .untilAsserted(
                            () -> assertThat(read("log")).as(read("messages")).contains(mark));
            action.run();
        });
        return this;
    }

    /**
     * The same, but the party waits for it, so it must be the one that sends next. A scenario can wait only for a
     * message of its call, so the test sends it one.
     */
    @CanIgnoreReturnValue
    public SippParty then(Runnable check) {
        RawSip cue = RawSip.request(
                        "PUBLISH",
                        "sip:cue@127.0.0.1",
                        "sip:cue@127.0.0.1",
                        "sip:cue@127.0.0.1",
                        "SIP/2.0/UDP 127.0.0.1")
                .with("Call-ID", callId);
        meanwhile(() -> {
            check.run();
            try (RawUdp socket = new RawUdp("127.0.0.1", address().toString(), local.port())) {
                socket.send(cue.text().getBytes(UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        return step(() -> scenario.expectCue("PUBLISH"));
    }

    /** The messages that it has received so far whose first line begins like this. */
    public List<RawSip> received(String start) {
        return Splitter.onPattern("(?m)^-{20,}.*\\n")
                .splitToStream(read("messages"))
                .filter(entry -> entry.matches("(?s)\\w+ message received.*"))
                .map(entry -> new RawSip(entry.substring(entry.indexOf("\n\n") + 2)))
                .filter(message -> message.text().startsWith(start))
                .toList();
    }

    public RawSip last(String start) {
        return Iterables.getLast(received(start));
    }

    /** The latest that it has been given. */
    public Octets token() {
        return Iterables.getLast(received("").stream()
                        .filter(message ->
                                !message.headers("P-Media-Authorization").isEmpty())
                        .toList())
                .token();
    }

    void start(InetSocketAddress pCscf, boolean isCalled) throws IOException {
        Files.createDirectories(files);
        child = Child.start(
                Peers.require("sipp", "sip-tester"),
                IpAddress.of(pCscf.getAddress()).toUriHost() + ":" + pCscf.getPort(),
                "-sf",
                Files.writeString(files.resolve("scenario.xml"), scenario.toXml()),
                "-t",
                local.transport() == Transport.UDP ? "u1" : "t1",
                "-i",
                address(),
                "-p",
                local.port(),
                "-mi",
                address(),
                "-ci",
                "127.0.0.1",
                "-cid_str",
                callId,
                "-m",
                1,
                "-r",
                100,
                "-nostdin",
                "-default_behaviors",
                behaviours,
                "-timeout",
                "40s",
                "-timeout_error",
                "-trace_logs",
                "-log_file",
                files.resolve("log"),
                "-trace_msg",
                "-message_file",
                files.resolve("messages"));
        if (isCalled) {
            // Should it not be listening yet, the P-CSCF repeats the INVITE.
            await().pollInterval(Duration.ofMillis(20))
                    .until(() -> !child.isAlive() || Files.exists(files.resolve("log")));
        }
    }

    void awaitSuccess() throws IOException, InterruptedException {
        child.exitsWith(0);
    }

    void stop() {
        if (child != null) {
            child.stop();
        }
    }

    private SippParty step(Runnable step) {
        step.run();
        return this;
    }

    private String read(String name) {
        try {
            return Files.exists(files.resolve(name)) ? Files.readString(files.resolve(name), ISO_8859_1) : "";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

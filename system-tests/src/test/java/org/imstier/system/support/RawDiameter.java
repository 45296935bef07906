package org.imstier.system.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.system.support.DiameterCodes.AUTH_APPLICATION_ID;
import static org.imstier.system.support.DiameterCodes.CER;
import static org.imstier.system.support.DiameterCodes.DESTINATION_REALM;
import static org.imstier.system.support.DiameterCodes.DWR;
import static org.imstier.system.support.DiameterCodes.GQ;
import static org.imstier.system.support.DiameterCodes.GX;
import static org.imstier.system.support.DiameterCodes.ORIGIN_HOST;
import static org.imstier.system.support.DiameterCodes.ORIGIN_REALM;
import static org.imstier.system.support.DiameterCodes.RESULT_CODE;
import static org.imstier.system.support.DiameterCodes.RX;
import static org.imstier.system.support.DiameterCodes.SESSION_ID;
import static org.imstier.system.support.DiameterCodes.VENDOR_ID;
import static org.imstier.system.support.RawAvp.avp;

import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** A Diameter client that sends what a test writes, and answers only the watchdog by itself. */
public final class RawDiameter implements AutoCloseable {
    public static final int MASTER_PORT = 3868;

    private static final AtomicInteger IDS = new AtomicInteger();
    private static final int REQUEST = 0x80;
    private static final int PROXIABLE = 0x40;

    private final String host;
    private final String realm;
    private final String destinationRealm;
    private final Socket socket;
    private final Map<Integer, CompletableFuture<RawMessage>> waiting = new ConcurrentHashMap<>();
    private final BlockingQueue<RawMessage> requests = new LinkedBlockingQueue<>();
    private final RawMessage capabilities;
    private volatile ToIntFunction<RawMessage> verdicts;

    /** Connects to the stack's master, under a name that no other client has had. */
    public RawDiameter(String role) {
        this(role + "-" + IDS.incrementAndGet() + ".peers.test", MASTER_PORT);
    }

    /** @param more for its capabilities exchange */
    public RawDiameter(String host, int port, RawAvp... more) {
        this(host, "peers.test", "ims.test", port, more);
    }

    /** A client that takes its server to be in its own realm, as Open5GS and Kamailio do. */
    public static RawDiameter inRealm(String realm, String role, RawAvp... more) {
        return new RawDiameter(role + "-" + IDS.incrementAndGet() + "." + realm, realm, realm, MASTER_PORT, more);
    }

    private RawDiameter(String host, String realm, String destinationRealm, int port, RawAvp... more) {
        this.host = host;
        this.realm = realm;
        this.destinationRealm = destinationRealm;
        try {
            socket = new Socket(InetAddress.getLoopbackAddress(), port);
            socket.setTcpNoDelay(true);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        new DefaultThreadFactory("diameter-peer", true).newThread(this::read).start();
        capabilities = ask(message(
                        REQUEST,
                        CER,
                        0,
                        avp(VENDOR_ID, 0),
                        avp(AUTH_APPLICATION_ID, GQ),
                        avp(AUTH_APPLICATION_ID, RX),
                        avp(AUTH_APPLICATION_ID, GX))
                .with(more));
        assertThat(capabilities.result()).isEqualTo(2001);
    }

    public String host() {
        return host;
    }

    /** The answer to its capabilities exchange. */
    public RawMessage capabilities() {
        return capabilities;
    }

    public RawMessage watchdog() {
        return ask(message(REQUEST, DWR, 0));
    }

    public String newSession() {
        return host + ";1;" + IDS.incrementAndGet();
    }

    public RawMessage request(int application, int command, String session, RawAvp... body) {
        RawMessage head = message(
                REQUEST | PROXIABLE,
                command,
                application,
                avp(AUTH_APPLICATION_ID, application),
                avp(DESTINATION_REALM, destinationRealm));
        List<RawAvp> avps = Stream.of(List.of(avp(SESSION_ID, session)), head.avps(), List.of(body))
                .flatMap(List::stream)
                .toList();
        return new RawMessage(head.flags(), command, application, 0, head.endToEnd(), avps);
    }

    public CompletableFuture<RawMessage> send(RawMessage request) {
        int hopByHop = IDS.incrementAndGet();
        CompletableFuture<RawMessage> answer = new CompletableFuture<>();
        waiting.put(hopByHop, answer);
        write(new RawMessage(
                request.flags(),
                request.command(),
                request.application(),
                hopByHop,
                request.endToEnd(),
                request.avps()));
        return answer.orTimeout(20, TimeUnit.SECONDS);
    }

    public RawMessage ask(RawMessage request) {
        return send(request).join();
    }

    /** Sends a request that must succeed. */
    @CanIgnoreReturnValue
    public RawMessage tell(RawMessage request) {
        RawMessage answer = ask(request);
        assertThat(answer.verdict()).isEqualTo("2001");
        return answer;
    }

    /** The next request, which is left unanswered. */
    public RawMessage expect(int command) {
        RawMessage request =
                poll(Duration.ofSeconds(10)).orElseThrow(() -> new AssertionError(host + " got no request " + command));
        assertThat(request.command()).as("%s", request).isEqualTo(command);
        return request;
    }

    /** The next request, which is answered with success. */
    @CanIgnoreReturnValue
    public RawMessage accept(int command) {
        RawMessage request = expect(command);
        answer(request, avp(RESULT_CODE, 2001));
        return request;
    }

    public void expectNothing() {
        assertThat(poll(Duration.ofMillis(400))).isEmpty();
    }

    /** From now on it answers every request with success. */
    public void acceptAll() {
        answerAll(request -> 2001);
    }

    public void answerAll(ToIntFunction<RawMessage> result) {
        verdicts = result;
    }

    public void answer(RawMessage request, RawAvp... body) {
        List<RawAvp> avps = Stream.of(request.all(SESSION_ID), origin(), List.of(body))
                .flatMap(List::stream)
                .toList();
        write(new RawMessage(
                request.flags() & PROXIABLE,
                request.command(),
                request.application(),
                request.hopByHop(),
                request.endToEnd(),
                avps));
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private Optional<RawMessage> poll(Duration timeout) {
        try {
            return Optional.ofNullable(requests.poll(timeout.toMillis(), TimeUnit.MILLISECONDS));
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    private RawMessage message(int flags, int command, int application, RawAvp... body) {
        return new RawMessage(
                flags,
                command,
                application,
                0,
                IDS.incrementAndGet(),
                Stream.concat(origin().stream(), Stream.of(body)).toList());
    }

    private List<RawAvp> origin() {
        return List.of(avp(ORIGIN_HOST, host), avp(ORIGIN_REALM, realm));
    }

    private synchronized void write(RawMessage message) {
        try {
            socket.getOutputStream().write(message.encode());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void read() {
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()))) {
            while (true) {
                int first = in.readInt();
                RawMessage message = RawMessage.decode(
                        Bytes.concat(Ints.toByteArray(first), in.readNBytes((first & 0xFF_FFFF) - 4)));
                if ((message.flags() & REQUEST) == 0) {
                    waiting.remove(message.hopByHop()).complete(message);
                } else if (message.application() == 0) {
                    answer(message, avp(RESULT_CODE, 2001));
                } else if (verdicts != null) {
                    answer(message, avp(RESULT_CODE, verdicts.applyAsInt(message)));
                } else {
                    requests.add(message);
                }
            }
        } catch (IOException | UncheckedIOException closed) {
            waiting.values().forEach(answer -> answer.completeExceptionally(closed));
        }
    }

    /** The answer to a CER in this name. It closes the socket. */
    public static String verdictOn(String host, Socket socket) throws IOException {
        try (socket) {
            socket.setSoTimeout(10_000);
            socket.getOutputStream()
                    .write(new RawMessage(
                                    0x80,
                                    CER,
                                    0,
                                    1,
                                    1,
                                    List.of(
                                            avp(ORIGIN_HOST, host),
                                            avp(ORIGIN_REALM, "test"),
                                            avp(VENDOR_ID, 0),
                                            avp(AUTH_APPLICATION_ID, RX)))
                            .encode());
            DataInputStream in = new DataInputStream(socket.getInputStream());
            int first = in.readInt();
            return RawMessage.decode(Bytes.concat(Ints.toByteArray(first), in.readNBytes((first & 0xFF_FFFF) - 4)))
                    .verdict();
        }
    }
}

package org.imstier.system.support;

import static org.imstier.system.support.DiameterCodes.SESSION_ID;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.imstier.common.concurrent.Scheduler;

/** A TCP relay to the master that can hold up a Diameter session's messages, which keep their order. */
public final class SlowLink implements AutoCloseable {
    private final ServerSocket server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool(new DefaultThreadFactory("slow-link", true));
    private final Scheduler scheduler = new Scheduler("slow-link", 1);
    private final Queue<RawMessage> answers = new ConcurrentLinkedQueue<>();
    private volatile Function<RawMessage, Duration> delays = message -> Duration.ZERO;

    SlowLink() throws IOException {
        threads.execute(this::accept);
    }

    /** @param changed is asked about requests and answers, in both directions */
    public void delay(Function<RawMessage, Duration> changed) {
        answers.clear();
        delays = changed;
    }

    /** Those that have passed since the delays were set. */
    public List<RawMessage> answers() {
        return List.copyOf(answers);
    }

    int port() {
        return server.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        server.close();
        threads.shutdown();
        scheduler.close();
    }

    private void accept() {
        try {
            while (!server.isClosed()) {
                Socket client = server.accept();
                Socket master = new Socket(InetAddress.getLoopbackAddress(), 3868);
                threads.execute(() -> pump(client, master));
                threads.execute(() -> pump(master, client));
            }
        } catch (IOException closed) {
            threads.shutdown();
        }
    }

    private void pump(Socket from, Socket to) {
        Map<String, CompletableFuture<Void>> lastOfSession = new HashMap<>();
        try (from;
                to) {
            to.setTcpNoDelay(true);
            DataInputStream in = new DataInputStream(new BufferedInputStream(from.getInputStream()));
            while (!from.isClosed()) {
                int first = in.readInt();
                byte[] octets =
                        ByteBuffer.allocate(first & 0xFF_FFFF).putInt(first).array();
                in.readFully(octets, 4, octets.length - 4);
                RawMessage message = RawMessage.decode(octets);
                String session = message.all(SESSION_ID).stream()
                        .map(RawAvp::text)
                        .findFirst()
                        .orElse("");
                if (!session.isEmpty() && !message.isRequest()) {
                    answers.add(message);
                }
                CompletableFuture<Void> due =
                        scheduler.pause(session.isEmpty() ? Duration.ZERO : delays.apply(message));
                lastOfSession.put(
                        session, lastOfSession.getOrDefault(session, due).runAfterBoth(due, () -> write(to, octets)));
            }
        } catch (IOException closed) {
            lastOfSession.clear();
        }
    }

    private static synchronized void write(Socket to, byte[] octets) {
        try {
            to.getOutputStream().write(octets);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package org.imstier.lab.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.core.LabCore;
import org.imstier.lab.sim.Audio;
import org.imstier.lab.sim.UeSecurity;
import org.imstier.lab.support.LabException;
import org.imstier.sip.message.MessageParser;
import org.imstier.sip.message.Parameters;
import org.jspecify.annotations.Nullable;

/** Phones that answer every request with 200. They only cut and paste text, so that the CPU is left to the tier. */
public final class SipLoad implements Closeable {
    private static final Duration T1 = Duration.ofMillis(500);
    private static final int ATTEMPTS = 5;
    private static final Set<String> ECHOED = Set.of("Via", "From", "To", "Call-ID", "CSeq", "Record-Route", "Path");

    private final InetSocketAddress proxy;
    private final Scheduler scheduler;
    private final Selector selector = Selector.open();
    private final Map<String, CompletableFuture<String>> waiting = new ConcurrentHashMap<>();
    private final AtomicLong ids = new AtomicLong(new SecureRandom().nextLong(1L << 48));

    /** An answered call, as its caller knows it. */
    public record Dialog(String callId, String to, String target, String routes, Octets callerToken) {}

    public SipLoad(InetSocketAddress proxy, Scheduler scheduler) throws IOException {
        this.proxy = proxy;
        this.scheduler = scheduler;
        new DefaultThreadFactory("phones", true).newThread(this::receive).start();
    }

    public LoadPhone open(String user, InetSocketAddress local) {
        try {
            return new LoadPhone(user, local);
        } catch (IOException e) {
            throw new UncheckedIOException("a phone cannot listen on " + local + ": " + e.getMessage(), e);
        }
    }

    @Override
    public void close() throws IOException {
        for (SelectionKey key : List.copyOf(selector.keys())) {
            key.channel().close();
        }
        selector.close();
    }

    private void receive() {
        ByteBuffer buffer = ByteBuffer.allocate(MessageParser.MAX_LENGTH);
        try {
            while (selector.isOpen()) {
                selector.select(key -> Scheduler.reporting(() -> ((LoadPhone) key.attachment()).read(buffer))
                        .run());
            }
        } catch (IOException | ClosedSelectorException closed) {
            waiting.values().forEach(response -> response.completeExceptionally(closed));
        }
    }

    /** The value of the first line of that name, or nothing. */
    private static String header(String message, String name) {
        int start = message.indexOf("\r\n" + name + ": ");
        return start < 0 ? "" : message.substring(start + name.length() + 4, message.indexOf('\r', start + 2));
    }

    private static Stream<String> headerLines(String message) {
        return message.substring(0, message.indexOf("\r\n\r\n")).lines().skip(1);
    }

    private static String body(String sdp) {
        return (sdp.isEmpty() ? "" : "Content-Type: application/sdp\r\n") + "Content-Length: " + sdp.length()
                + "\r\n\r\n" + sdp;
    }

    /** One phone, with a socket of its own. */
    public final class LoadPhone implements AutoCloseable {
        private final String identity;
        private final String sentBy;
        private final String contact;
        private final String sdp;
        private final DatagramChannel socket = DatagramChannel.open(StandardProtocolFamily.INET);
        private volatile Octets calledToken = Octets.EMPTY;
        private volatile @Nullable UeSecurity security;

        private LoadPhone(String user, InetSocketAddress local) throws IOException {
            identity = "sip:" + user + "@" + LabCore.DOMAIN;
            sentBy = local.getAddress().getHostAddress() + ":" + local.getPort();
            contact = "Contact: <sip:" + user + "@" + sentBy + ">\r\n";
            sdp = Audio.amr(IpAddress.of(local.getAddress()), 5000).toSdp();
            // A closed socket keeps its port until the selector has noticed, and the same phone may be opened before
            // that.
            socket.setOption(StandardSocketOptions.SO_REUSEADDR, true)
                    .bind(local)
                    .configureBlocking(false)
                    .register(selector, SelectionKey.OP_READ, this);
            selector.wakeup();
        }

        /** Goes on over a set of security associations that has been established for its address and port. */
        public void takeOver(UeSecurity established) {
            established.deliverTo(message -> take(message.toUtf8()));
            security = established;
        }

        /** The token in the last INVITE that this phone got. */
        public Octets calledToken() {
            return calledToken;
        }

        public CompletableFuture<?> register(int seconds) {
            return ask(
                    "REGISTER sip:" + LabCore.DOMAIN,
                    "<" + identity + ">",
                    "r" + sentBy.replace(':', '-'),
                    seconds == 0 ? 2 : 1,
                    "Expires: " + seconds + "\r\n" + contact,
                    "");
        }

        public CompletableFuture<Dialog> call(LoadPhone callee) {
            String callId = "c" + ids.incrementAndGet();
            return ask("INVITE " + callee.identity, "<" + callee.identity + ">", callId, 1, contact, sdp)
                    .thenApply(ok -> {
                        List<String> routes = headerLines(ok)
                                .filter(line -> line.startsWith("Record-Route: "))
                                .flatMap(line ->
                                        Splitter.on(',').trimResults().splitToStream(line.substring(line.indexOf(' '))))
                                .toList();
                        String target = header(ok, "Contact");
                        Dialog dialog = new Dialog(
                                callId,
                                header(ok, "To"),
                                target.substring(1, target.indexOf('>')),
                                "Route: " + String.join(", ", Lists.reverse(routes)) + "\r\n",
                                Octets.fromHex(header(ok, "P-Media-Authorization")));
                        send(request(
                                "ACK " + dialog.target(), newBranch(), dialog.to(), callId, 1, dialog.routes(), ""));
                        return dialog;
                    });
        }

        public CompletableFuture<?> hangUp(Dialog dialog) {
            return ask("BYE " + dialog.target(), dialog.to(), dialog.callId(), 2, dialog.routes(), "");
        }

        @Override
        public void close() {
            try {
                socket.close();
                selector.wakeup();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private CompletableFuture<String> ask(
                String line, String to, String callId, int sequence, String more, String content) {
            String branch = newBranch();
            CompletableFuture<String> response = new CompletableFuture<>();
            waiting.put(branch, response);
            repeat(request(line, branch, to, callId, sequence, more, content), 1, response);
            return response.whenComplete((text, failure) -> waiting.remove(branch))
                    .thenApply(text -> {
                        if (!text.startsWith("SIP/2.0 200")) {
                            if (line.startsWith("INVITE")) {
                                send(request(
                                        line.replaceFirst("INVITE", "ACK"),
                                        branch,
                                        header(text, "To"),
                                        callId,
                                        sequence,
                                        "",
                                        ""));
                            }
                            throw new LabException(line.substring(0, line.indexOf(' ')) + " got "
                                    + text.substring(8, 11) + " " + header(text, "Warning"));
                        }
                        return text;
                    });
        }

        private void repeat(String request, int attempt, CompletableFuture<String> response) {
            if (attempt > ATTEMPTS) {
                response.completeExceptionally(
                        new LabException(request.substring(0, request.indexOf(' ')) + " got no final response"));
            } else if (!response.isDone()) {
                send(request);
                scheduler.after(T1.multipliedBy(1L << (attempt - 1)), () -> repeat(request, attempt + 1, response));
            }
        }

        private String request(
                String line, String branch, String to, String callId, int sequence, String more, String content) {
            return line + " SIP/2.0\r\nVia: SIP/2.0/UDP " + sentBy + ";branch=" + branch
                    + "\r\nMax-Forwards: 70\r\nFrom: <" + identity + ">;tag=a\r\nTo: " + to + "\r\nCall-ID: " + callId
                    + "\r\nCSeq: " + sequence + " " + line.substring(0, line.indexOf(' ')) + "\r\n" + more
                    + body(content);
        }

        private String newBranch() {
            return "z9hG4bK" + ids.incrementAndGet();
        }

        private void read(ByteBuffer buffer) {
            try {
                if (socket.receive(buffer.clear()) != null) {
                    take(new String(buffer.array(), buffer.arrayOffset(), buffer.position(), ISO_8859_1));
                }
            } catch (IOException closed) {
                // A phone that has gone hears nothing.
            }
        }

        private void take(String message) {
            if (message.startsWith("SIP/2.0 ")) {
                CompletableFuture<String> response = waiting.get(
                        Parameters.parse(header(message, "Via")).get("branch").orElse(""));
                if (response != null && message.charAt(8) != '1') {
                    response.complete(message);
                }
            } else if (!message.startsWith("ACK")) {
                answer(message);
            }
        }

        /** Answers any request with 200, so that a phone can stand in for a registrar too. */
        private void answer(String request) {
            boolean invited = request.startsWith("INVITE");
            if (invited) {
                calledToken = Octets.fromHex(header(request, "P-Media-Authorization"));
            }
            StringBuilder ok = new StringBuilder("SIP/2.0 200 OK\r\n");
            headerLines(request)
                    .filter(line -> ECHOED.contains(line.substring(0, line.indexOf(':'))))
                    .forEach(line -> ok.append(line)
                            .append(line.startsWith("To:") && !line.contains(";tag=") ? ";tag=b\r\n" : "\r\n"));
            String own = request.startsWith("REGISTER")
                    ? "Contact: " + header(request, "Contact") + ";expires=" + header(request, "Expires") + "\r\n"
                    : contact;
            send(ok + own + body(invited ? sdp : ""));
        }

        private void send(String message) {
            UeSecurity ipsec = security;
            if (ipsec != null) {
                ipsec.send(Octets.utf8(message));
                return;
            }

            try {
                socket.send(ByteBuffer.wrap(message.getBytes(ISO_8859_1)), proxy);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}

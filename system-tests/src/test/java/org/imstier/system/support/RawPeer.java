package org.imstier.system.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLSocket;
import org.imstier.common.net.IpAddress;

/** A UE or a core that sends what a test writes, over UDP or a connection. */
public final class RawPeer implements AutoCloseable {
    private static final Pattern LENGTH = Pattern.compile("(?im)^(?:content-length|l) *: *([0-9]+)");

    private final Closeable socket;
    private final Consumer<byte[]> sender;
    private final String transport;
    private final String hostPort;
    private final List<RawSip> inbox = new CopyOnWriteArrayList<>();
    private final Set<String> seen = ConcurrentHashMap.newKeySet();

    private interface Io<T> {
        T call() throws IOException;
    }

    private RawPeer(
            Closeable socket, String transport, InetSocketAddress local, Consumer<byte[]> sender, Io<String> reader) {
        this.socket = socket;
        this.sender = sender;
        this.transport = transport;
        this.hostPort = IpAddress.of(local.getAddress()).toUriHost() + ":" + local.getPort();
        new DefaultThreadFactory("peer", true).newThread(() -> read(reader)).start();
    }

    public static RawPeer udp(Object address, int port, InetSocketAddress pCscf) throws IOException {
        return udp(address, port, () -> pCscf);
    }

    /** @param pCscf is asked for each message, as a load balancer would be */
    public static RawPeer udp(Object address, int port, Supplier<InetSocketAddress> pCscf) throws IOException {
        DatagramSocket socket =
                new DatagramSocket(IpAddress.of(address.toString()).withPort(port));
        DatagramPacket in = new DatagramPacket(new byte[65_535], 65_535);
        return new RawPeer(
                socket,
                "UDP",
                (InetSocketAddress) socket.getLocalSocketAddress(),
                octets -> unchecked(() -> {
                    socket.send(new DatagramPacket(octets, octets.length, pCscf.get()));
                    return octets;
                }),
                () -> {
                    socket.receive(in);
                    return new String(in.getData(), 0, in.getLength(), ISO_8859_1);
                });
    }

    public static RawPeer tcp(Object address, InetSocketAddress pCscf) throws IOException {
        return over(new Socket(
                pCscf.getAddress(),
                pCscf.getPort(),
                IpAddress.of(address.toString()).toInetAddress(),
                0));
    }

    public static RawPeer over(Socket socket) throws IOException {
        InputStream in = new BufferedInputStream(socket.getInputStream());
        OutputStream out = socket.getOutputStream();
        return new RawPeer(
                socket,
                socket instanceof SSLSocket ? "TLS" : "TCP",
                (InetSocketAddress) socket.getLocalSocketAddress(),
                octets -> unchecked(() -> {
                    out.write(octets);
                    return octets;
                }),
                () -> readFrame(in));
    }

    public String hostPort() {
        return hostPort;
    }

    /** A request of {@code sip:USER@ims.test} from this socket, with its Contact. */
    public RawSip request(String method, String user, String uri) {
        String self = "sip:" + user + "@ims.test";
        return RawSip.request(
                        method,
                        uri,
                        self,
                        method.equals("REGISTER") ? self : uri,
                        "SIP/2.0/" + transport + " " + hostPort)
                .with("Contact", "<sip:" + user + "@" + hostPort + ">");
    }

    public RawSip register(String user) {
        return request("REGISTER", user, "sip:ims.test").with("Expires", "600");
    }

    @CanIgnoreReturnValue
    public RawSip send(RawSip message) {
        sender.accept(message.text().getBytes(ISO_8859_1));
        return message;
    }

    /** Sends a request, and checks the status of its final response. */
    @CanIgnoreReturnValue
    public RawSip ask(RawSip request, int status) {
        send(request);
        return expectFinal(request, status);
    }

    @CanIgnoreReturnValue
    public RawSip expectFinal(RawSip request, int status) {
        String branch = request.header("Via").replaceFirst(".*branch=([^;]*).*", "$1");
        RawSip response = expect(message ->
                message.text().matches("(?s)SIP/2.0 [2-6].*") && message.text().contains(branch));
        assertThat(response.text()).startsWith("SIP/2.0 " + status);
        return response;
    }

    @CanIgnoreReturnValue
    public RawSip expect(String start) {
        return expect(message -> message.text().startsWith(start));
    }

    /** Takes the oldest message that matches. Retransmissions are not kept. */
    public RawSip expect(Predicate<RawSip> wanted) {
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .untilAsserted(
                        () -> assertThat(inbox).as("what %s has got", hostPort).anyMatch(wanted));
        RawSip found = inbox.stream().filter(wanted).findFirst().orElseThrow();
        inbox.remove(found);
        return found;
    }

    /** What has come and has not been expected. */
    public List<RawSip> inbox() {
        return inbox;
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private void read(Io<String> reader) {
        try {
            while (true) {
                String text = reader.call();
                if (!transport.equals("UDP") || seen.add(text)) {
                    inbox.add(new RawSip(text));
                }
            }
        } catch (IOException closed) {
            inbox.add(new RawSip("closed"));
        }
    }

    /** A message, or the pong of a keep-alive. */
    private static String readFrame(InputStream in) throws IOException {
        StringBuilder head = new StringBuilder();
        while (head.indexOf("\r\n\r\n") < 0 && head.indexOf("\r\n") != 0) {
            int octet = in.read();
            if (octet < 0) {
                throw new EOFException();
            }
            head.append((char) octet);
        }
        Matcher length = LENGTH.matcher(head);
        return head + new String(in.readNBytes(length.find() ? Integer.parseInt(length.group(1)) : 0), ISO_8859_1);
    }

    @CanIgnoreReturnValue
    private static <T> T unchecked(Io<T> io) {
        try {
            return io.call();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

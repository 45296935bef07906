package org.imstier.system.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Stopwatch;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.net.SocketException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicInteger;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;

/** An SGSN's control socket, for tests that write their messages out in hexadecimal. */
public final class RawSgsn implements AutoCloseable {
    public static final String QOS = "870004020b921f";
    private static final AtomicInteger NUMBERS = new AtomicInteger(1000);

    private final IpAddress address;
    private final RawUdp socket;

    public RawSgsn(String address, IpAddress gateway) throws SocketException {
        this.address = IpAddress.of(address);
        this.socket = new RawUdp(this.address.withPort(2123), gateway.toString(), 2123);
    }

    public static String newImsi() {
        return "00101999999" + NUMBERS.incrementAndGet();
    }

    public static String tbcd(String imsi) {
        return (imsi + "f").replaceAll("(.)(.)", "$2$1");
    }

    public static String message(int type, String teid, int sequence, String body) {
        return "32%02x%04x%s%04x0000%s".formatted(type, 4 + body.length() / 2, teid, sequence, body);
    }

    public static int cause(String response) {
        return Integer.parseInt(response.substring(26, 28), 16);
    }

    public static String teidOf(String acceptedCreate) {
        return acceptedCreate.substring(48, 56);
    }

    public static IpAddress addressOf(String acceptedCreate) {
        return new IpAddress(Octets.fromHex(acceptedCreate.replaceFirst(".*800006f121(.{8}).*", "$1")));
    }

    /** The body of a Create for NSAPI 5 and a dynamic IPv4 address, with data TEID 0x11 and control TEID 0x22. */
    public String create(String imsi, String recovery) {
        return "02" + tbcd(imsi) + recovery + "0ffd" + "1000000011" + "1100000022" + "1405" + "800002f121"
                + "83000403696d73" + ends() + QOS;
    }

    public String ends() {
        return ("850004" + address.octets().toHex()).repeat(2);
    }

    /** The gateway's own requests that come meanwhile are left unanswered. */
    @CanIgnoreReturnValue
    public String ask(int type, String teid, String body) throws IOException {
        socket.send(HexFormat.of().parseHex(message(type, teid, NUMBERS.incrementAndGet(), body)));
        return expect(type + 1);
    }

    @CanIgnoreReturnValue
    public String expect(int type) throws IOException {
        Stopwatch waiting = Stopwatch.createStarted();
        String received;
        do {
            assertThat(waiting.elapsed()).as("the wait for message %d", type).isLessThan(Duration.ofSeconds(15));
            received = HexFormat.of().formatHex(socket.receive());
        } while (Integer.parseInt(received.substring(2, 4), 16) != type);
        return received;
    }

    public void respond(String request, String teid, String body) throws IOException {
        int type = Integer.parseInt(request.substring(2, 4), 16) + 1;
        socket.send(HexFormat.of()
                .parseHex(message(type, teid, Integer.parseInt(request.substring(16, 20), 16), body)));
    }

    public void delete(String acceptedCreate) throws IOException {
        assertThat(cause(ask(20, teidOf(acceptedCreate), "13ff1405"))).isEqualTo(128);
    }

    @Override
    public void close() {
        socket.close();
    }
}

package org.imstier.system.support;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What tshark sees on the loopback ports of the local stack. */
public final class Capture implements AutoCloseable {
    private static final int MARKER_PORT = 15_999;
    private static final String FILTER =
            "udp port 5060 or udp port 2123 or udp port 2152 or tcp port 3868 or udp port " + MARKER_PORT;

    private final String tshark = Peers.require("tshark", "tshark");
    private final Path file;
    private final Child child;

    public Capture(String name) throws IOException {
        file = Lab.WORK.resolve(name + ".pcapng");
        child = Child.start(
                tshark,
                "-i",
                "lo",
                "-n",
                "-l",
                "-f",
                FILTER,
                "-w",
                file,
                "-P",
                "-T",
                "fields",
                "-e",
                "udp.dstport",
                "-e",
                "udp.length");
        mark(1);
        Peers.need(child.isAlive(), "tshark may not capture on the loopback interface: " + child.output());
    }

    /** Ends the capture once it holds everything that has been sent. */
    public void finish() {
        mark(2);
        child.stop();
    }

    /** One row for each frame that passes the filter, with the fields separated by spaces. */
    public List<String> rows(String filter, String... fields) throws IOException, InterruptedException {
        // A marker's source port may be one that tshark has a dissector for.
        String withoutMarkers = "(" + filter + ") && !(udp.dstport == " + MARKER_PORT + ")";
        List<Object> command = new ArrayList<>(
                List.of(tshark, "-r", file, "-n", "-Y", withoutMarkers, "-T", "fields", "-e", "frame.number"));
        Stream.of(fields).forEach(field -> command.addAll(List.of("-e", field)));
        try (Child reader = Child.start(command.toArray())) {
            return reader.exitsWith(0)
                    .lines()
                    .filter(line -> line.matches("[0-9]+\t.*"))
                    .map(line -> line.substring(line.indexOf('\t')).strip().replace('\t', ' '))
                    .toList();
        }
    }

    @Override
    public void close() {
        child.close();
    }

    /** Sends datagrams of a telltale length until tshark has shown one. */
    private void mark(int length) {
        await().atMost(Duration.ofSeconds(60)).until(() -> {
            try (DatagramSocket socket = new DatagramSocket()) {
                socket.send(
                        new DatagramPacket(new byte[length], length, InetAddress.getLoopbackAddress(), MARKER_PORT));
            }
            return !child.isAlive() || child.output().contains(MARKER_PORT + "\t" + (8 + length));
        });
    }
}

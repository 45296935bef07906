package org.imstier.lab.wire;

import com.google.common.util.concurrent.Uninterruptibles;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.imstier.common.data.Octets;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.lab.wire.WireEvent.Lane;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A TCP relay between the PDFs and the master, which reports each application message and passes it on unchanged. */
public final class DiameterTap implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(DiameterTap.class);

    private final ServerSocket server;
    private final int masterPort;
    private final DiameterEvents events;
    private final AtomicReference<Duration> delay = new AtomicReference<>(Duration.ZERO);
    private final ExecutorService threads = Executors.newCachedThreadPool(new DefaultThreadFactory("tap", true));

    public DiameterTap(int masterPort, Consumer<WireEvent> events) throws IOException {
        this.masterPort = masterPort;
        this.events = new DiameterEvents(events);
        this.server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    }

    /** @return the port to give the PDFs */
    public int open() {
        threads.execute(this::accept);
        return server.getLocalPort();
    }

    /** Holds up the next message to a PDF, as a PDF that is busy would. */
    public void delayNext(Duration next) {
        delay.set(next);
    }

    @Override
    public void close() throws IOException {
        server.close();

        threads.shutdown();
    }

    private void accept() {
        try {
            while (!server.isClosed()) {
                Socket pdf = server.accept();
                threads.execute(() -> relay(pdf));
            }
        } catch (IOException e) {
            log.debug("The tap is closed", e);
        }
    }

    private void relay(Socket pdf) {
        try (pdf;
                Socket master = new Socket(InetAddress.getLoopbackAddress(), masterPort)) {
            pdf.setTcpNoDelay(true);
            master.setTcpNoDelay(true);
            // The first message is the CER, which says which PDF this is.
            Octets first = read(pdf);
            Lane lane = Lane.of(DiameterMessage.decode(first).origin().host()).orElseThrow();
            master.getOutputStream().write(first.toByteArray());
            threads.execute(() -> pump(master, pdf, true, lane));
            pump(pdf, master, false, lane);
        } catch (IOException e) {
            log.debug("The master is not there yet", e);
        }
    }

    private void pump(Socket from, Socket to, boolean towardPdf, Lane pdf) {
        try (from;
                to) {
            while (!from.isClosed()) {
                Octets octets = read(from);
                DiameterMessage message = DiameterMessage.decode(octets);
                if (message.header().applicationId() != 0) {
                    if (towardPdf) {
                        Uninterruptibles.sleepUninterruptibly(delay.getAndSet(Duration.ZERO));
                    }
                    events.onMessage(message, towardPdf, pdf);
                }
                to.getOutputStream().write(octets.toByteArray());
            }
        } catch (IOException e) {
            log.debug("A tapped link has closed", e);
        }
    }

    private static Octets read(Socket socket) throws IOException {
        DataInputStream in = new DataInputStream(socket.getInputStream());
        int first = in.readInt();
        byte[] message = ByteBuffer.allocate(first & 0xFF_FFFF).putInt(first).array();
        in.readFully(message, Integer.BYTES, message.length - Integer.BYTES);
        return Octets.copyOf(message);
    }
}

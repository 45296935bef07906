package org.imstier.lab.stack;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.support.LabException;
import org.imstier.sip.message.SipServer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/**
 * How a stack was brought up. It is kept in the data directory, so that a process which is started later fits the rest.
 *
 * @param core null for the lab's own
 * @param standbyCores those that are tried when it fails
 * @param pdfMasterPort where the PDFs connect to the master: its own port, or that of a tap in between
 * @param oneProcess whether all services run in one JVM
 */
public record StackOptions(
        @Nullable SipServer core, List<SipServer> standbyCores, int pdfMasterPort, boolean oneProcess) {
    public static final int DIAMETER_PORT = 3868;
    public static final StackOptions DEFAULT = new StackOptions(null, List.of(), DIAMETER_PORT);

    private static final IpAddress LOOPBACK = IpAddress.of("127.0.0.1");
    static final String FILE = "options.json";

    public StackOptions {
        // Absent from what earlier releases stored.
        standbyCores = List.copyOf(requireNonNullElse(standbyCores, List.of()));
    }

    /** With a process for each service. */
    public StackOptions(@Nullable SipServer core, List<SipServer> standbyCores, int pdfMasterPort) {
        this(core, standbyCores, pdfMasterPort, false);
    }

    public StackOptions withOneProcess(boolean one) {
        return new StackOptions(core, standbyCores, pdfMasterPort, one);
    }

    /** Loopback, unless the core is elsewhere: then the address of this machine that the core will see. */
    public IpAddress sipAddress() {
        if (core == null) {
            return LOOPBACK;
        }
        try (DatagramSocket probe = new DatagramSocket()) {
            // This only asks the routing table. Nothing is sent.
            probe.connect(new InetSocketAddress(
                    InetAddress.getAllByName(core.host())[0], core.toPeer().port()));
            IpAddress local = IpAddress.of(probe.getLocalAddress());
            return local.isV4() && local.toInetAddress().isLoopbackAddress() ? LOOPBACK : local;
        } catch (IOException e) {
            throw new LabException("the core at " + core + " cannot be reached: " + Futures.describe(e), e);
        }
    }

    static StackOptions load(DataDirectory data) {
        return data.read(FILE)
                .map(json -> JsonMapper.shared()
                        .readerFor(StackOptions.class)
                        // Earlier releases did not store oneProcess.
                        .without(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
                        .<StackOptions>readValue(json))
                .orElse(DEFAULT);
    }

    void save(DataDirectory data) {
        data.write(FILE, JsonMapper.shared().writeValueAsString(this));
    }
}

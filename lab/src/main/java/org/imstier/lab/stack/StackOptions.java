package org.imstier.lab.stack;

import org.imstier.sip.message.SipPeer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/**
 * How a stack was brought up. It is kept in the data directory, so that a process which is started later fits the rest.
 *
 * @param core null for the lab's own
 * @param pdfMasterPort where the PDFs connect to the master: its own port, or that of a tap in between
 */
public record StackOptions(@Nullable SipPeer core, int pdfMasterPort) {
    public static final int DIAMETER_PORT = 3868;
    public static final StackOptions DEFAULT = new StackOptions(null, DIAMETER_PORT);

    private static final String FILE = "options.json";

    static StackOptions load(DataDirectory data) {
        return data.read(FILE)
                .map(json -> JsonMapper.shared().readValue(json, StackOptions.class))
                .orElse(DEFAULT);
    }

    void save(DataDirectory data) {
        data.write(FILE, JsonMapper.shared().writeValueAsString(this));
    }
}

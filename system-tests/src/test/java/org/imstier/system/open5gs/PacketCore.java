package org.imstier.system.open5gs;

import java.io.IOException;

/** An SMF that has the stack's master as its PCRF, with the SGW and the radio in front of it. */
interface PacketCore extends AutoCloseable {
    /** Its Origin-Host. */
    String identity();

    Radio radio();

    AttachedUe attach(String imsi, String apn, boolean dualStack);

    void detach(AttachedUe ue);

    @Override
    void close() throws IOException;
}

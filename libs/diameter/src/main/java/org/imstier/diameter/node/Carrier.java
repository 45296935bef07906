package org.imstier.diameter.node;

import org.imstier.diameter.base.DiameterMessage;

/** What takes a {@link Link}'s messages to its peer. */
sealed interface Carrier permits SocketCarrier, MemoryCarrier {
    boolean isOpen();

    /** Whether it is open, and has room for another request. */
    boolean isWritable();

    /** @param ifLost runs if the message does not leave */
    void write(DiameterMessage message, Runnable ifLost);
}

package org.imstier.gateway.tun;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Gathers one thread's packets for a descriptor, and writes them together. */
final class WriteQueue {
    private static final int OCTETS = 1 << 17;
    /** A batch takes two system calls. */
    private static final int SMALLEST_BATCH = 3;

    private final int descriptor;
    private final @Nullable AioContext batches;
    private final ByteBuffer data = LibC.allocate(OCTETS);
    private final long address = LibC.addressOf(data);
    private final int[] lengths = new int[AioContext.SIZE];
    private final boolean[] taken = new boolean[AioContext.SIZE];
    private final PacketNetwork.Outcome[] outcomes = new PacketNetwork.Outcome[AioContext.SIZE];
    private int queued;
    private int used;

    /** @param batches null to write each packet by itself */
    WriteQueue(int descriptor, @Nullable AioContext batches) {
        this.descriptor = descriptor;
        this.batches = batches;
    }

    void add(ByteBuffer buffer, int at, int length, PacketNetwork.Outcome outcome) {
        if (queued == AioContext.SIZE || used + length > OCTETS) {
            flush();
        }
        data.put(used, buffer, at, length);
        used += length;
        lengths[queued] = length;
        outcomes[queued++] = outcome;
    }

    void flush() {
        int count = queued;
        queued = 0;
        used = 0;
        int tried = batches == null || count < SMALLEST_BATCH ? 0 : batches.write(address, lengths, count, taken);
        long next = address;
        for (int i = 0; i < count; i++) {
            outcomes[i].onWritten(lengths[i], i < tried ? taken[i] : LibC.write(descriptor, next, lengths[i]) >= 0);
            next += lengths[i];
        }
    }
}

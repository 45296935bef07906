package org.imstier.common.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.DefaultMaxMessagesRecvByteBufAllocator;
import io.netty.util.UncheckedBooleanSupplier;
import java.nio.ByteBuffer;

/**
 * Receives a socket's datagrams into slices of one buffer, where Netty would allocate the largest possible size for
 * each. A handler must copy what it needs before it returns.
 */
public final class DatagramBuffer extends DefaultMaxMessagesRecvByteBufAllocator {
    private static final int MAX_DATAGRAM = 65_535;
    private static final int USUAL_DATAGRAM = 1_024;

    public DatagramBuffer(int datagramsPerTurn) {
        super(datagramsPerTurn);
    }

    @Override
    @SuppressWarnings("deprecation")
    public Handle newHandle() {
        return new Slices();
    }

    /** Netty hands a turn's datagrams over only when it has read them all, so they lie one after the other. */
    private final class Slices extends MaxMessageHandle {
        private final ByteBuf buffer = Unpooled.unreleasableBuffer(Unpooled.wrappedBuffer(
                ByteBuffer.allocateDirect(MAX_DATAGRAM + maxMessagesPerRead() * USUAL_DATAGRAM)));

        @Override
        public ByteBuf allocate(ByteBufAllocator unused) {
            return buffer.slice(totalBytesRead(), MAX_DATAGRAM).clear();
        }

        @Override
        public int guess() {
            return MAX_DATAGRAM;
        }

        @Override
        public boolean continueReading(UncheckedBooleanSupplier mayHaveMore) {
            return super.continueReading(mayHaveMore) && totalBytesRead() + MAX_DATAGRAM <= buffer.capacity();
        }
    }
}

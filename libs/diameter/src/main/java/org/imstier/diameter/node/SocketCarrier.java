package org.imstier.diameter.node;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import org.imstier.diameter.base.DiameterMessage;

/** Encodes each message onto a connection. */
record SocketCarrier(Channel channel) implements Carrier {
    @Override
    public boolean isOpen() {
        return channel.isActive();
    }

    @Override
    public boolean isWritable() {
        return channel.isWritable();
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored")
    public void write(DiameterMessage message, Runnable ifLost) {
        channel.writeAndFlush(Unpooled.wrappedBuffer(message.encode().toByteArray()))
                .addListener(written -> {
                    if (!written.isSuccess()) {
                        ifLost.run();
                    }
                });
    }
}

package org.imstier.sip.transport;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.base.Throwables;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.ssl.NotSslRecordException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.imstier.common.concurrent.Futures;
import org.imstier.sip.message.MalformedMessageException;
import org.imstier.sip.message.MessageParser;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection. It cuts the stream into messages (RFC 3261 18.3) and answers keep-alives (RFC 5626 4.4.1). */
final class Connection extends ByteToMessageDecoder {
    private static final Logger log = LoggerFactory.getLogger(Connection.class);
    /** How long a peer may take over its first message, and over any that it has begun. */
    private static final Duration MESSAGE_TIMEOUT = Duration.ofSeconds(32);

    private static final String PONG = "\r\n";

    private final Channel channel;
    private final TransportAddress peer;
    private final Receiver receiver;
    private final Runnable onClosed;

    /** The head of a message whose body has yet to come. */
    private @Nullable MessageParser head;

    private @Nullable Future<?> deadline;
    /** The line ends since the last message or pong. Two are a ping. */
    private int lineEnds;
    /** How much of an unfinished head is known to hold no empty line. */
    private int searched;

    private boolean broken;

    Connection(Channel channel, TransportAddress peer, Receiver receiver, Runnable onClosed) {
        this.channel = channel;
        this.peer = peer;
        this.receiver = receiver;
        this.onClosed = onClosed;
    }

    CompletableFuture<Void> send(byte[] message) {
        return Writes.send(channel, Unpooled.wrappedBuffer(message));
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    void reset() {
        if (channel.isOpen()) {
            channel.config().setOption(ChannelOption.SO_LINGER, 0);
        }
        channel.close();
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        startDeadline();
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> unused) {
        try {
            while (!broken && readMessage(in)) {
                stopDeadline();
            }
        } catch (MalformedMessageException framing) {
            // Where the next message begins is no longer known.
            receiver.onMalformed(framing, peer);
            close(Futures.describe(framing));
        }
        if (broken) {
            in.skipBytes(in.readableBytes());
        } else if (in.isReadable() || head != null) {
            startDeadline();
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) throws Exception {
        super.channelInactive(context);
        stopDeadline();
        onClosed.run();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        Throwable root = Throwables.getRootCause(cause);
        // Netty puts what it received into this message, in hexadecimal.
        close(root instanceof NotSslRecordException ? "it does not speak TLS" : Futures.describe(root));
    }

    private boolean readMessage(ByteBuf in) {
        MessageParser parser = head != null ? head : readHead(in);
        head = parser;
        if (parser == null) {
            return false;
        }
        int length = parser.contentLength().orElse(0);
        if (length > MessageParser.MAX_LENGTH) {
            throw parser.tooLarge();
        }
        if (in.readableBytes() < length) {
            return false;
        }
        head = null;
        try {
            receiver.onMessage(parser.complete(take(in, length)), peer);
        } catch (MalformedMessageException fault) {
            receiver.onMalformed(fault, peer);
        }
        return true;
    }

    private @Nullable MessageParser readHead(ByteBuf in) {
        skipLineEnds(in);
        int end = MessageParser.endOfHead(in.nioBuffer().slice().position(searched));
        if ((end < 0 ? in.readableBytes() : end) > MessageParser.MAX_LENGTH) {
            throw new MessageParser(take(in, MessageParser.MAX_LENGTH)).tooLarge();
        }
        if (end < 0) {
            searched = Math.max(0, in.readableBytes() - "\n\r".length());
            return null;
        }
        searched = 0;
        lineEnds = 0;
        return new MessageParser(take(in, end));
    }

    private void skipLineEnds(ByteBuf in) {
        while (in.isReadable() && PONG.indexOf(in.getByte(in.readerIndex())) >= 0) {
            if (in.readByte() == '\n' && ++lineEnds == 2) {
                lineEnds = 0;
                stopDeadline();
                Writes.sendIfPossible(channel, Unpooled.copiedBuffer(PONG, US_ASCII));
            }
        }
    }

    private void startDeadline() {
        if (deadline == null) {
            deadline = channel.eventLoop()
                    .schedule(
                            () -> close("no whole message came in " + MESSAGE_TIMEOUT.toSeconds() + " s"),
                            MESSAGE_TIMEOUT.toMillis(),
                            TimeUnit.MILLISECONDS);
        }
    }

    private void stopDeadline() {
        if (deadline != null) {
            deadline.cancel(false);
            deadline = null;
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void close(String reason) {
        if (!broken) {
            broken = true;
            log.info("Closing the connection with {}: {}", peer, reason);
            channel.close();
        }
    }

    private static byte[] take(ByteBuf in, int length) {
        byte[] octets = new byte[length];
        in.readBytes(octets);
        return octets;
    }
}

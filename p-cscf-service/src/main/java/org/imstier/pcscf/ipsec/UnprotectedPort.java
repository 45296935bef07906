package org.imstier.pcscf.ipsec;

import io.netty.channel.EventLoop;
import java.util.List;
import org.imstier.sip.message.MalformedMessageException;
import org.imstier.sip.message.SipMessage;
import org.imstier.sip.transport.LocalEnd;
import org.imstier.sip.transport.LocalEnds;
import org.imstier.sip.transport.Receiver;
import org.imstier.sip.transport.SipTransport;
import org.imstier.sip.transport.TransportAddress;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Holds our protected server port, and counts the messages that come to it without ESP. None gets an answer. */
final class UnprotectedPort implements Receiver {
    private static final Logger log = LoggerFactory.getLogger(UnprotectedPort.class);

    private final SipTransport transport;
    private final IpsecDrops drops;

    UnprotectedPort(EspSockets sockets, IpsecDrops drops, EventLoop loop) {
        List<LocalEnd> ends = sockets.protectedEnds().stream()
                .map(UnprotectedPort::withoutEsp)
                .toList();
        this.transport = new SipTransport(new LocalEnds(ends), null, loop);
        this.drops = drops;
    }

    /** ESP does not need the port, so another program that has it only costs the count. */
    void open() {
        try {
            transport.listen(this);
        } catch (IllegalStateException taken) {
            log.warn("Unprotected messages to the protected port are not counted: {}", taken.getMessage());
        }
    }

    void close() {
        transport.close();
    }

    @Override
    public void onMessage(SipMessage message, TransportAddress source) {
        drop(source);
    }

    @Override
    public void onMalformed(MalformedMessageException fault, TransportAddress source) {
        drop(source);
    }

    @Override
    public void onConnectionClosed(TransportAddress peer) {}

    private void drop(TransportAddress source) {
        drops.countUnprotected();
        transport.reset(source);
    }

    private static LocalEnd withoutEsp(LocalEnd end) {
        TransportAddress bound = end.bound();
        return new LocalEnd(new TransportAddress(bound.transport(), bound.address(), bound.port()), end.advertised());
    }
}

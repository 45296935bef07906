package org.imstier.sip.proxy;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.parser.MessageParser;
import gov.nist.javax.sip.parser.MessageParserFactory;
import gov.nist.javax.sip.stack.DefaultRouter;
import gov.nist.javax.sip.stack.HopImpl;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import javax.sip.SipException;
import javax.sip.SipStack;
import javax.sip.address.Hop;
import javax.sip.message.Request;
import org.imstier.sip.message.ProxyParser;
import org.imstier.sip.message.SipPeer;

/** What we plug into JAIN-SIP. These classes are public only because it builds them by reflection. */
public final class StackHooks {
    private StackHooks() {}

    /** Gives the stack a {@link ProxyParser}. */
    public static final class Parsers implements MessageParserFactory {
        @Override
        public MessageParser createMessageParser(SIPTransactionStack stack) {
            return new ProxyParser();
        }
    }

    /** Sends a request to the hop that the handler chose, which for a UE is not the one that its headers name. */
    public static final class ChosenHop extends DefaultRouter {
        public ChosenHop(SipStack stack, String outboundProxy) {
            super(stack, outboundProxy);
        }

        @Override
        public Hop getNextHop(Request request) throws SipException {
            return ((SIPRequest) request).getApplicationData() instanceof SipPeer peer
                    ? new HopImpl(peer.uriHost(), peer.port(), peer.transport().name())
                    : super.getNextHop(request);
        }
    }
}

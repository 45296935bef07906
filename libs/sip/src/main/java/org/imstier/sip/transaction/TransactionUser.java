package org.imstier.sip.transaction;

import org.imstier.sip.message.SipRequest;
import org.imstier.sip.transport.TransportAddress;

/** What the transaction layer gives new requests to. */
public interface TransactionUser {
    /** Takes a new request, and must see to it that the transaction gets a final response. */
    void onRequest(ServerTransaction transaction);

    /** The ACK of a 2xx, which has no transaction. */
    void onAck(SipRequest ack, TransportAddress source);
}

package org.imstier.gtp.tunnel;

import org.imstier.common.data.Octets;
import org.imstier.common.id.Nsapi;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.InformationElements;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.Identifiers;

/**
 * Delete PDP Context Request, from either side (TS 29.060 7.3.5).
 *
 * @param teardown whether every context of the address goes
 */
public record DeleteRequest(Nsapi nsapi, boolean teardown) {

    public static DeleteRequest read(GtpMessage request) {
        return new DeleteRequest(
                request.elements().mandatory(IeType.NSAPI, Identifiers::decodeNsapi),
                request.elements()
                        .first(IeType.TEARDOWN_IND)
                        .filter(value -> (value.at(0) & 1) == 1)
                        .isPresent());
    }

    public GtpMessage toMessage(Teid peer) {
        GtpMessage message = new GtpMessage(MessageType.DELETE_PDP_CONTEXT_REQUEST, peer, InformationElements.NONE)
                .with(IeType.NSAPI, Identifiers.encodeNsapi(nsapi));
        return teardown ? message.with(IeType.TEARDOWN_IND, Octets.of(0xFF)) : message;
    }
}

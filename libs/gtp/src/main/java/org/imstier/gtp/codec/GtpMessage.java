package org.imstier.gtp.codec;

import org.imstier.common.data.Octets;

/** A signalling message. Its sequence number belongs to the path that it travels on. */
public record GtpMessage(MessageType type, Teid teid, InformationElements elements) {

    /** @throws GtpException if the header or the layout of the elements is wrong */
    public static GtpMessage decode(GtpPacket packet) {
        if (packet.fault() == GtpPacket.Fault.WRONG_LENGTH) {
            throw new GtpException(Cause.INVALID_MESSAGE_FORMAT, "the header's length is not the datagram's");
        }
        if (packet.fault() == GtpPacket.Fault.UNKNOWN_MANDATORY_EXTENSION) {
            throw new GtpException(Cause.UNKNOWN_MANDATORY_EXTENSION_HEADER, "an extension header is unknown");
        }
        MessageType type = MessageType.of(packet.type())
                .orElseThrow(() -> new GtpException(Cause.INVALID_MESSAGE_FORMAT, "the message type is unknown"));
        return new GtpMessage(type, packet.teid(), InformationElements.decode(packet.payload()));
    }

    /** The response to a request of the given type, with nothing but its cause. */
    public static GtpMessage responseTo(MessageType request, Teid teid, Cause cause) {
        return new GtpMessage(
                request.response().orElseThrow(),
                teid,
                InformationElements.NONE.with(IeType.CAUSE, Octets.of(cause.value())));
    }

    public static GtpMessage echoResponse(int restartCounter) {
        return new GtpMessage(
                MessageType.ECHO_RESPONSE,
                Teid.NONE,
                InformationElements.NONE.with(IeType.RECOVERY, Octets.of(restartCounter)));
    }

    public Octets encode(int sequence) {
        return GtpPacket.encodeSignalling(type, teid, sequence, elements.encode());
    }

    public GtpMessage with(IeType element, Octets value) {
        return new GtpMessage(type, teid, elements.with(element, value));
    }

    /** Adds the Recovery IE to a Create or an Update message. Other messages stay as they are. */
    public GtpMessage withRecovery(int restartCounter) {
        return switch (type) {
            case CREATE_PDP_CONTEXT_REQUEST,
                    CREATE_PDP_CONTEXT_RESPONSE,
                    UPDATE_PDP_CONTEXT_REQUEST,
                    UPDATE_PDP_CONTEXT_RESPONSE -> with(IeType.RECOVERY, Octets.of(restartCounter));
            default -> this;
        };
    }

    /** The cause of a response. */
    public Cause cause() {
        return elements.mandatory(IeType.CAUSE, value -> new Cause(value.at(0)));
    }
}

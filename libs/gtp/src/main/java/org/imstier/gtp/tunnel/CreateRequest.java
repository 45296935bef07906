package org.imstier.gtp.tunnel;

import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Msisdn;
import org.imstier.common.id.Nsapi;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.InformationElements;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.element.Identifiers;
import org.jspecify.annotations.Nullable;

/** Create PDP Context Request (7.3.1). A second NSAPI, the linked one, makes it a secondary activation. */
public sealed interface CreateRequest {

    RequestedContext context();

    static CreateRequest read(GtpMessage request) {
        InformationElements elements = request.elements();
        RequestedContext context = RequestedContext.read(request);
        if (elements.values(IeType.NSAPI).size() > 1) {
            return new Secondary(
                    elements.mandatory(IeType.NSAPI, 1, Identifiers::decodeNsapi),
                    context,
                    elements.optional(IeType.CORRELATION_ID, CorrelationId::decode));
        }
        return new Primary(
                elements.mandatory(IeType.IMSI, Identifiers::decodeImsi),
                elements.optional(IeType.MSISDN, Identifiers::decodeMsisdn),
                elements.mandatory(IeType.ACCESS_POINT_NAME, Identifiers::decodeApn),
                elements.mandatory(IeType.END_USER_ADDRESS, EndUserAddress::decode),
                context,
                BearerControl.isOffered(request));
    }

    /**
     * The first context of an address.
     *
     * @param takesRequests whether both the SGSN and the UE let the network ask for further ones
     */
    record Primary(
            Imsi imsi,
            @Nullable Msisdn msisdn,
            Apn apn,
            EndUserAddress address,
            RequestedContext context,
            boolean takesRequests)
            implements CreateRequest {
        private static final int SUBSCRIPTION_VERIFIED = 0xFC;

        public Primary(Imsi imsi, @Nullable Msisdn msisdn, Apn apn, EndUserAddress address, RequestedContext context) {
            this(imsi, msisdn, apn, address, context, false);
        }

        public GtpMessage toMessage() {
            return new GtpMessage(
                    MessageType.CREATE_PDP_CONTEXT_REQUEST,
                    Teid.NONE,
                    context.toElements()
                            .with(IeType.IMSI, Identifiers.encodeImsi(imsi))
                            .with(IeType.SELECTION_MODE, Octets.of(SUBSCRIPTION_VERIFIED))
                            .with(IeType.END_USER_ADDRESS, address.encode())
                            .with(IeType.ACCESS_POINT_NAME, Identifiers.encodeApn(apn))
                            .with(IeType.MSISDN, msisdn, Identifiers::encodeMsisdn)
                            .with(
                                    IeType.COMMON_FLAGS,
                                    takesRequests ? BearerControl.sgsnFlags() : null,
                                    flags -> flags));
        }
    }

    /**
     * A further context for the address that context {@code linked} has.
     *
     * @param correlation set if it answers a request of the GGSN
     */
    record Secondary(
            Nsapi linked,
            RequestedContext context,
            @Nullable CorrelationId correlation) implements CreateRequest {
        public Secondary(Nsapi linked, RequestedContext context) {
            this(linked, context, null);
        }

        public GtpMessage toMessage(Teid ggsn) {
            return new GtpMessage(
                    MessageType.CREATE_PDP_CONTEXT_REQUEST,
                    ggsn,
                    context.toElements()
                            .with(IeType.NSAPI, Identifiers.encodeNsapi(linked))
                            .with(IeType.CORRELATION_ID, correlation, CorrelationId::encode));
        }
    }
}

package org.imstier.gtp.tunnel;

import static java.util.Objects.requireNonNullElse;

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
import org.imstier.gtp.element.ProtocolConfigurationOptions;
import org.jspecify.annotations.Nullable;

/** Create PDP Context Request (TS 29.060 7.3.1). A second NSAPI, the linked one, makes it a secondary activation. */
public sealed interface CreateRequest {
    RequestedContext context();

    static CreateRequest read(GtpMessage request) {
        InformationElements elements = request.elements();
        RequestedContext context = RequestedContext.read(request);
        if (elements.values(IeType.NSAPI).size() > 1) {
            return new Secondary(
                    elements.mandatory(IeType.NSAPI, 1, Identifiers::decodeNsapi),
                    context,
                    elements.optional(IeType.CORRELATION_ID, CorrelationId::decode),
                    elements.optional(IeType.END_USER_ADDRESS, EndUserAddress::decode));
        }
        return new Primary(
                elements.mandatory(IeType.IMSI, Identifiers::decodeImsi),
                elements.optional(IeType.MSISDN, Identifiers::decodeMsisdn),
                elements.mandatory(IeType.ACCESS_POINT_NAME, Identifiers::decodeApn),
                elements.mandatory(IeType.END_USER_ADDRESS, EndUserAddress::decode),
                context,
                requireNonNullElse(elements.optional(IeType.COMMON_FLAGS, CommonFlags::decode), CommonFlags.NONE));
    }

    /** The first context of an address, or a request to join a common context. */
    record Primary(
            Imsi imsi,
            @Nullable Msisdn msisdn,
            Apn apn,
            EndUserAddress address,
            RequestedContext context,
            CommonFlags flags)
            implements CreateRequest {
        private static final int SUBSCRIPTION_VERIFIED = 0xFC;

        public Primary(Imsi imsi, @Nullable Msisdn msisdn, Apn apn, EndUserAddress address, RequestedContext context) {
            this(imsi, msisdn, apn, address, context, CommonFlags.NONE);
        }

        /** Whether both the SGSN and the UE let the network ask for further contexts. */
        public boolean takesRequests() {
            return flags.networkRequestSupport()
                    && !context.options()
                            .contents(ProtocolConfigurationOptions.BEARER_CONTROL_MODE)
                            .isEmpty();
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
                                    flags.equals(CommonFlags.NONE) ? null : flags,
                                    CommonFlags::encode));
        }
    }

    /**
     * A further context for the address that context {@code linked} has.
     *
     * @param correlation set if it answers a request of the GGSN
     * @param address counts only if it is of the common type
     */
    record Secondary(
            Nsapi linked,
            RequestedContext context,
            @Nullable CorrelationId correlation,
            @Nullable EndUserAddress address)
            implements CreateRequest {
        public Secondary(Nsapi linked, RequestedContext context) {
            this(linked, context, null, null);
        }

        public GtpMessage toMessage(Teid ggsn) {
            return new GtpMessage(
                    MessageType.CREATE_PDP_CONTEXT_REQUEST,
                    ggsn,
                    context.toElements()
                            .with(IeType.NSAPI, Identifiers.encodeNsapi(linked))
                            .with(IeType.END_USER_ADDRESS, address, EndUserAddress::encode)
                            .with(IeType.CORRELATION_ID, correlation, CorrelationId::encode));
        }
    }
}

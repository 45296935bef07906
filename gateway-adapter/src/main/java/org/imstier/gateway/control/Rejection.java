package org.imstier.gateway.control;

import org.imstier.common.concurrent.OverloadedException;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.data.Octets;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.gx.BindingRejections;
import org.imstier.diameter.node.NotSentException;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.ProtocolConfigurationOptions;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.imstier.gtp.tunnel.RequestedContext;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.binding.RejectionCode;
import org.jspecify.annotations.Nullable;

/**
 * How a failure looks to the SGSN and the UE.
 *
 * @param code null unless policy is the reason
 */
record Rejection(Cause cause, @Nullable RejectionCode code) {

    static Rejection of(Throwable failure, GtpMessage request) {
        if (failure instanceof GtpException refusal) {
            return new Rejection(refusal.gtpCause(), null);
        }
        if (failure instanceof BindingRejectedException refusal) {
            return byPolicy(refusal.code());
        }
        if (failure instanceof DiameterException late && late.result().equals(Result.TIMED_OUT_REQUEST)) {
            return new Rejection(Cause.NO_RESOURCES_AVAILABLE, null);
        }
        if (failure instanceof DiameterException refusal && !refusal.result().isUnavailability()) {
            return byPolicy(BindingRejections.codeOf(refusal));
        }
        if (failure instanceof DiameterException
                || failure instanceof NotSentException
                || failure instanceof UnavailableException) {
            // Without a token nothing was presented that could have failed: the gateway just cannot serve now.
            return presentsTokens(request)
                    ? byPolicy(RejectionCode.AUTHORIZING_ENTITY_UNAVAILABLE)
                    : new Rejection(Cause.NO_RESOURCES_AVAILABLE, null);
        }
        return new Rejection(
                failure instanceof OverloadedException ? Cause.NO_RESOURCES_AVAILABLE : Cause.SYSTEM_FAILURE, null);
    }

    GtpMessage toResponse(MessageType request, Teid sgsn) {
        // TS 29.060 8.2: the answer about an unknown context has no TEID.
        GtpMessage response =
                GtpMessage.responseTo(request, cause.equals(Cause.NON_EXISTENT) ? Teid.NONE : sgsn, cause);
        if (code == null) {
            return response;
        }
        ProtocolConfigurationOptions options = ProtocolConfigurationOptions.of(
                ProtocolConfigurationOptions.POLICY_CONTROL_REJECTION_CODE, Octets.of(code.value()));
        return response.with(IeType.PROTOCOL_CONFIGURATION_OPTIONS, options.encode());
    }

    private static Rejection byPolicy(RejectionCode code) {
        return new Rejection(Cause.USER_AUTHENTICATION_FAILED, code);
    }

    /** Whether a request has tokens. It has got as far as Gx or Redis, and so is known to be readable. */
    private static boolean presentsTokens(GtpMessage request) {
        if (request.type() == MessageType.DELETE_PDP_CONTEXT_REQUEST) {
            return false;
        }
        RequestedContext context = RequestedContext.read(request);
        TrafficFlowTemplate tft = context.tft();
        return (tft != null && !tft.tokens().isEmpty())
                || !context.options().tokens().isEmpty();
    }
}

package org.imstier.diameter.gx;

import org.imstier.common.concurrent.Futures;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.binding.RejectionCode;

/** A rejected binding on Gx: DIAMETER_ERROR_BEARER_NOT_AUTHORIZED, with the code that the UE is to get. */
public final class BindingRejections {
    private BindingRejections() {}

    public static DiameterException toRefusal(BindingRejectedException rejection) {
        return new DiameterException(
                Result.BEARER_NOT_AUTHORIZED,
                Futures.describe(rejection),
                Avps.of(GxAvps.POLICY_REJECTION_CODE.of(rejection.code().value())));
    }

    /** The code of any refusal; a standard PCRF gives none, and its refusals are plain failures to authorize. */
    public static RejectionCode codeOf(DiameterException refusal) {
        return refusal.details()
                .find(GxAvps.POLICY_REJECTION_CODE, Avp::unsigned32)
                .flatMap(RejectionCode::of)
                .orElse(RejectionCode.AUTHORIZATION_FAILURE);
    }
}

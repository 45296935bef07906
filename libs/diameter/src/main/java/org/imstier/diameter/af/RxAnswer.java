package org.imstier.diameter.af;

import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.common.AccessType;
import org.imstier.diameter.common.SupportedFeatures;

/** What a successful AA-Answer on Rx has in the place of a token (TS 29.214 5.6.2). */
public final class RxAnswer {
    /** Rel8, Rel9 and ProvAFsignalFlow (TS 29.214 table 5.4.1.1). */
    private static final SupportedFeatures FEATURES = new SupportedFeatures(AvpType.THREE_GPP, 0b111);

    private RxAnswer() {}

    public static Avps to(DiameterMessage request, AccessType access) {
        return access.toAvps()
                .with(
                        FEATURES.commonWith(SupportedFeatures.read(request.avps()))
                                .orElse(null),
                        SupportedFeatures::toAvp);
    }
}

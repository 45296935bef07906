package org.imstier.diameter.gx;

import java.util.List;
import java.util.stream.Stream;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.common.SupportedFeatures;

/** What the tier offers in Supported-Features on Gx. */
public final class GxFeatures {
    /** Rel8 and Rel9 (TS 29.212 table 5.4.1.1). */
    public static final SupportedFeatures STANDARD = new SupportedFeatures(AvpType.THREE_GPP, 0b11);

    /** The gateway takes one whole decision for each context that the network asks for, in the place of rules. */
    public static final SupportedFeatures WHOLE_DECISIONS = new SupportedFeatures(AvpType.OURS, 0b1);

    private GxFeatures() {}

    public static List<SupportedFeatures> commonWith(List<SupportedFeatures> offered) {
        return Stream.of(STANDARD, WHOLE_DECISIONS)
                .flatMap(own -> own.commonWith(offered).stream())
                .toList();
    }
}

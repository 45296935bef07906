package org.imstier.diameter.common;

import java.util.List;
import java.util.Optional;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.BaseAvps;

/** The first feature list of one vendor (TS 29.229 6.3.29). */
public record SupportedFeatures(long vendor, long mask) {
    private static final AvpType SUPPORTED_FEATURES =
            AvpType.threeGpp("Supported-Features", 628).withoutMBit();
    private static final AvpType FEATURE_LIST_ID =
            AvpType.threeGpp("Feature-List-ID", 629).withoutMBit();
    private static final AvpType FEATURE_LIST =
            AvpType.threeGpp("Feature-List", 630).withoutMBit();
    private static final long FIRST_LIST = 1;

    /** Open5GS leaves the Vendor-Id out, and means 3GPP. */
    public static List<SupportedFeatures> read(Avps avps) {
        return avps.each(SUPPORTED_FEATURES, Avp::group).stream()
                .filter(list -> list.required(FEATURE_LIST_ID, Avp::unsigned32) == FIRST_LIST)
                .map(list -> new SupportedFeatures(
                        list.find(BaseAvps.VENDOR_ID, Avp::unsigned32).orElse(AvpType.THREE_GPP),
                        list.required(FEATURE_LIST, Avp::unsigned32)))
                .toList();
    }

    /** What both sides have of this vendor's features; empty if the peer has said nothing of them (TS 29.212 5.4.1). */
    public Optional<SupportedFeatures> commonWith(List<SupportedFeatures> offered) {
        return offered.stream()
                .filter(features -> features.vendor == vendor)
                .findFirst()
                .map(features -> new SupportedFeatures(vendor, mask & features.mask));
    }

    public boolean areAmong(List<SupportedFeatures> offered) {
        return commonWith(offered).filter(this::equals).isPresent();
    }

    public Avp toAvp() {
        return SUPPORTED_FEATURES.of(
                Avps.of(BaseAvps.VENDOR_ID.of(vendor), FEATURE_LIST_ID.of(FIRST_LIST), FEATURE_LIST.of(mask)));
    }
}

package org.imstier.diameter.node;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.DiameterMessage;

/**
 * The applications in a capabilities exchange. The application id alone decides, whatever the Vendor-Id (RFC 6733 5.3).
 */
final class AdvertisedApplications {
    private AdvertisedApplications() {}

    static Set<Long> of(DiameterMessage capabilities) {
        Avps avps = capabilities.avps();
        return Stream.concat(Stream.of(avps), avps.each(BaseAvps.VENDOR_SPECIFIC_APPLICATION_ID, Avp::group).stream())
                .flatMap(group -> Stream.of(BaseAvps.AUTH_APPLICATION_ID, BaseAvps.ACCT_APPLICATION_ID)
                        .flatMap(type -> group.each(type, Avp::unsigned32).stream()))
                .collect(Collectors.toUnmodifiableSet());
    }

    /** The message for jdiameter, which compares the vendor too: each id stands once bare, and once as 3GPP's. */
    static DiameterMessage normalized(DiameterMessage capabilities) {
        List<Avp> bare = of(capabilities).stream()
                .sorted()
                .map(id -> BaseAvps.AUTH_APPLICATION_ID.of(id))
                .toList();
        return new DiameterMessage(
                capabilities.header(),
                capabilities
                        .avps()
                        .without(BaseAvps.AUTH_APPLICATION_ID)
                        .without(BaseAvps.ACCT_APPLICATION_ID)
                        .without(BaseAvps.VENDOR_SPECIFIC_APPLICATION_ID)
                        .with(new Avps(bare))
                        .withEach(
                                bare,
                                id -> BaseAvps.VENDOR_SPECIFIC_APPLICATION_ID.of(
                                        Avps.of(BaseAvps.VENDOR_ID.of(AvpType.THREE_GPP), id))));
    }
}

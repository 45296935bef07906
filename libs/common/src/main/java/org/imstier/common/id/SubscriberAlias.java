package org.imstier.common.id;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.imstier.common.net.IpAddress;

/** One of the names by which a subscriber is known. All of them lead to the same pin. */
public sealed interface SubscriberAlias permits UeAddress, Imsi, Msisdn, PublicIdentity {

    /** What text that a person typed may stand for, likeliest first. Bare digits may be an IMSI or an MSISDN. */
    static List<SubscriberAlias> candidates(String typed) {
        String text = TypedNames.bare(typed);
        Optional<IpAddress> address = TypedNames.addressIn(text);
        if (address.isPresent()) {
            return List.copyOf(UeAddress.of(address.get()).enclosing());
        }
        List<SubscriberAlias> candidates = new ArrayList<>();
        if (Imsi.isValid(text)) {
            candidates.add(new Imsi(text));
        }
        Msisdn.tryParse(text).ifPresent(msisdn -> {
            candidates.add(msisdn);
            candidates.add(new PublicIdentity("tel:+" + msisdn.digits()));
        });
        PublicIdentity.tryParse(text)
                .or(() -> text.contains("@") ? PublicIdentity.tryParse("sip:" + text) : Optional.empty())
                .ifPresent(candidates::add);
        return candidates.stream().distinct().toList();
    }
}

package org.imstier.store.pin;

import com.google.common.collect.Iterables;
import java.util.List;
import java.util.Optional;
import org.imstier.common.id.AddressScope;
import org.imstier.common.id.Apn;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.IpDomain;
import org.imstier.common.id.Msisdn;
import org.imstier.common.id.SessionId;
import org.jspecify.annotations.Nullable;

/** A gateway session that has a certain address. */
public record Attachment(
        SessionId session,
        SubscriberId subscriber,
        @Nullable Imsi imsi,
        @Nullable Msisdn msisdn,
        AddressOrigin origin) {
    static final int FIELDS = 7;

    /** What a claim has attached, if it is a gateway session's. */
    public static Optional<Attachment> of(PinRequest claim, SubscriberId subscriber) {
        return Optional.ofNullable(claim.origin())
                .map(origin -> new Attachment(
                        new SessionId(claim.holder().id()),
                        subscriber,
                        Iterables.getFirst(Iterables.filter(claim.aliases(), Imsi.class), null),
                        Iterables.getFirst(Iterables.filter(claim.aliases(), Msisdn.class), null),
                        origin));
    }

    static Attachment read(List<String> row) {
        return new Attachment(
                new SessionId(row.get(0)),
                new SubscriberId(row.get(1)),
                Directory.parse(row.get(2), key -> (Imsi) AliasKeys.parse(key)),
                Directory.parse(row.get(3), key -> (Msisdn) AliasKeys.parse(key)),
                new AddressOrigin(
                        new AddressScope(
                                Directory.parse(row.get(4), Apn::new), Directory.parse(row.get(5), IpDomain::new)),
                        Directory.parse(row.get(6), DiameterIdentity::new)));
    }
}

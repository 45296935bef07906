package org.imstier.pdf.domain;

import com.google.common.collect.Streams;
import java.util.List;
import java.util.stream.Stream;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Msisdn;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.common.id.UeAddress;
import org.jspecify.annotations.Nullable;

/**
 * The names by which a request or a session knows its UE.
 *
 * @param addresses at most one of each family
 */
public record UeNames(
        List<UeAddress> addresses,
        @Nullable Imsi imsi,
        @Nullable Msisdn msisdn,
        @Nullable PublicIdentity identity) {
    public static final UeNames NONE = new UeNames(List.of(), null, null, null);

    public List<SubscriberAlias> aliases() {
        return Streams.<SubscriberAlias>concat(
                        Stream.ofNullable(imsi),
                        addresses.stream(),
                        Stream.ofNullable(msisdn),
                        Stream.ofNullable(identity))
                .toList();
    }
}

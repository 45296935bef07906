package org.imstier.diameter.common;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Msisdn;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.jspecify.annotations.Nullable;

/** What a request says about whose it is: Framed-IP-Address or Framed-IPv6-Prefix, and Subscription-Id. */
public record UeIdentification(
        @Nullable UeAddress address,
        @Nullable Imsi imsi,
        @Nullable Msisdn msisdn,
        @Nullable PublicIdentity identity) {
    public static final UeIdentification NONE = new UeIdentification(null, null, null, null);

    private static final AvpType FRAMED_IP_ADDRESS = AvpType.ietf("Framed-IP-Address", 8);
    private static final AvpType FRAMED_IPV6_PREFIX = AvpType.ietf("Framed-IPv6-Prefix", 97);
    private static final AvpType SUBSCRIPTION_ID = AvpType.ietf("Subscription-Id", 443);
    private static final AvpType SUBSCRIPTION_ID_DATA = AvpType.ietf("Subscription-Id-Data", 444);
    private static final AvpType SUBSCRIPTION_ID_TYPE = AvpType.ietf("Subscription-Id-Type", 450);

    // RFC 4006 8.47
    private static final int END_USER_E164 = 0;
    private static final int END_USER_IMSI = 1;
    private static final int END_USER_SIP_URI = 2;

    public static UeIdentification read(Avps avps) {
        return new UeIdentification(
                avps.find(FRAMED_IP_ADDRESS, avp -> UeAddress.of(new IpAddress(avp.data())))
                        .or(() -> avps.find(FRAMED_IPV6_PREFIX, UeIdentification::readPrefix))
                        .orElse(null),
                subscriptionId(avps, END_USER_IMSI, text -> Optional.of(new Imsi(text))),
                subscriptionId(avps, END_USER_E164, Msisdn::tryParse),
                subscriptionId(avps, END_USER_SIP_URI, PublicIdentity::tryParse));
    }

    public Avps toAvps() {
        return Avps.NONE
                .with(imsi, value -> subscriptionId(END_USER_IMSI, value.digits()))
                .with(msisdn, value -> subscriptionId(END_USER_E164, value.digits()))
                .with(identity, value -> subscriptionId(END_USER_SIP_URI, value.uri()))
                .with(address, UeIdentification::framed);
    }

    public List<SubscriberAlias> aliases() {
        return Stream.<SubscriberAlias>of(imsi, address, msisdn, identity)
                .filter(Objects::nonNull)
                .toList();
    }

    private static <T> @Nullable T subscriptionId(Avps avps, int type, Function<String, Optional<T>> parser) {
        return avps.each(SUBSCRIPTION_ID, Avp::group).stream()
                .filter(id -> id.required(SUBSCRIPTION_ID_TYPE, Avp::unsigned32) == type)
                .flatMap(id -> id.required(SUBSCRIPTION_ID_DATA, data -> parser.apply(data.text())).stream())
                .findFirst()
                .orElse(null);
    }

    private static Avp subscriptionId(int type, String data) {
        return SUBSCRIPTION_ID.of(Avps.of(SUBSCRIPTION_ID_TYPE.of(type), SUBSCRIPTION_ID_DATA.of(data)));
    }

    /** A reserved octet, the length, and as much of the prefix as the sender saw fit (RFC 3162 2.3). */
    private static UeAddress readPrefix(Avp avp) {
        Octets data = avp.data();
        checkArgument(data.length() > 2 && data.length() <= 18, "it has %s octets", data.length());
        byte[] prefix = Arrays.copyOf(data.slice(2, data.length()).toByteArray(), 16);
        return UeAddress.of(new IpAddress(Octets.copyOf(prefix)));
    }

    private static Avp framed(UeAddress address) {
        IpPrefix prefix = address.prefix();
        Octets octets = prefix.address().octets();
        return prefix.address().isV4()
                ? FRAMED_IP_ADDRESS.of(octets)
                : FRAMED_IPV6_PREFIX.of(
                        new OctetWriter().u8(0).u8(prefix.length()).put(octets).toOctets());
    }
}

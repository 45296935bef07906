package org.imstier.diameter.common;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.imstier.common.data.Lists;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.id.AddressScope;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.IpDomain;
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

/**
 * What a request says about whose it is: Framed-IP-Address, Framed-IPv6-Prefix and Subscription-Id.
 *
 * @param secondAddress the IPv6 prefix of a UE that has an IPv4 address too
 */
public record UeIdentification(
        @Nullable UeAddress address,
        @Nullable UeAddress secondAddress,
        @Nullable Imsi imsi,
        @Nullable Msisdn msisdn,
        @Nullable PublicIdentity identity) {
    public static final UeIdentification NONE = new UeIdentification(null, null, null, null);
    public static final AvpType CALLED_STATION_ID = AvpType.ietf("Called-Station-Id", 30);

    private static final AvpType FRAMED_IP_ADDRESS = AvpType.ietf("Framed-IP-Address", 8);
    private static final AvpType FRAMED_IPV6_PREFIX = AvpType.ietf("Framed-IPv6-Prefix", 97);
    private static final AvpType SUBSCRIPTION_ID = AvpType.ietf("Subscription-Id", 443);
    private static final AvpType SUBSCRIPTION_ID_DATA = AvpType.ietf("Subscription-Id-Data", 444);
    private static final AvpType SUBSCRIPTION_ID_TYPE = AvpType.ietf("Subscription-Id-Type", 450);
    private static final AvpType IP_DOMAIN_ID =
            AvpType.threeGpp("IP-Domain-Id", 537).withoutMBit();

    // RFC 4006 8.47
    private static final int END_USER_E164 = 0;
    private static final int END_USER_IMSI = 1;
    private static final int END_USER_SIP_URI = 2;

    public UeIdentification(
            @Nullable UeAddress address,
            @Nullable Imsi imsi,
            @Nullable Msisdn msisdn,
            @Nullable PublicIdentity identity) {
        this(address, null, imsi, msisdn, identity);
    }

    public static UeIdentification read(Avps avps) {
        // Nodes send the unspecified address for a family that the UE does not have.
        List<UeAddress> addresses = Lists.ofPresent(
                unlessUnspecified(avps.optional(FRAMED_IP_ADDRESS, avp -> IpPrefix.host(new IpAddress(avp.data())))),
                unlessUnspecified(avps.optional(FRAMED_IPV6_PREFIX, UeIdentification::readPrefix)));
        return new UeIdentification(
                        null,
                        subscriptionId(avps, END_USER_IMSI, text -> Optional.of(new Imsi(text))),
                        subscriptionId(avps, END_USER_E164, Msisdn::tryParse),
                        subscriptionId(avps, END_USER_SIP_URI, PublicIdentity::tryParse))
                .at(addresses);
    }

    /** Called-Station-Id and IP-Domain-Id. */
    public static AddressScope scopeOf(Avps avps) {
        return new AddressScope(
                avps.optional(CALLED_STATION_ID, avp -> new Apn(avp.name())),
                avps.optional(IP_DOMAIN_ID, avp -> new IpDomain(avp.name())));
    }

    /** The same UE with these addresses, of which there are at most two. */
    public UeIdentification at(List<UeAddress> addresses) {
        return new UeIdentification(
                Iterables.get(addresses, 0, null), Iterables.get(addresses, 1, null), imsi, msisdn, identity);
    }

    public List<UeAddress> addresses() {
        return Lists.ofPresent(address, secondAddress);
    }

    public Avps toAvps() {
        return Avps.NONE
                .with(imsi, value -> subscriptionId(END_USER_IMSI, value.digits()))
                .with(msisdn, value -> subscriptionId(END_USER_E164, value.digits()))
                .with(identity, value -> subscriptionId(END_USER_SIP_URI, value.uri()))
                .withEach(addresses(), UeIdentification::framed);
    }

    public List<SubscriberAlias> aliases() {
        List<SubscriberAlias> aliases = new ArrayList<>(Arrays.asList(imsi, address, secondAddress, msisdn, identity));
        aliases.removeIf(Objects::isNull);
        return Collections.unmodifiableList(aliases);
    }

    private static @Nullable UeAddress unlessUnspecified(@Nullable IpPrefix prefix) {
        return prefix == null || prefix.address().isUnspecified() ? null : new UeAddress(prefix);
    }

    private static <T> @Nullable T subscriptionId(Avps avps, int type, Function<String, Optional<T>> parser) {
        for (Avps id : avps.each(SUBSCRIPTION_ID, Avp::group)) {
            Optional<T> parsed = id.required(SUBSCRIPTION_ID_TYPE, Avp::unsigned32) == type
                    ? id.required(SUBSCRIPTION_ID_DATA, data -> parser.apply(data.name()))
                    : Optional.empty();
            if (parsed.isPresent()) {
                return parsed.get();
            }
        }
        return null;
    }

    private static Avp subscriptionId(int type, String data) {
        return SUBSCRIPTION_ID.of(Avps.of(SUBSCRIPTION_ID_TYPE.of(type), SUBSCRIPTION_ID_DATA.of(data)));
    }

    /** A reserved octet, the length, and as much of the prefix as the sender saw fit (RFC 3162 2.3). */
    private static IpPrefix readPrefix(Avp avp) {
        Octets data = avp.data();
        checkArgument(data.length() > 2 && data.length() <= 18, "it has %s octets", data.length());
        IpAddress address = new IpAddress(
                Octets.copyOf(Arrays.copyOf(data.slice(2, data.length()).toByteArray(), 16)));
        // Some senders leave the length zero.
        return data.at(1) < UeAddress.SHORTEST_PREFIX ? IpPrefix.host(address) : new IpPrefix(address, data.at(1));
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

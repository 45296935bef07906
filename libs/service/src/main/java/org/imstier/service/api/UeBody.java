package org.imstier.service.api;

import static com.google.common.base.Preconditions.checkArgument;

import org.imstier.common.id.AddressScope;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.IpDomain;
import org.imstier.common.id.Msisdn;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.service.http.Inputs;
import org.jspecify.annotations.Nullable;

/** The {@code ue} of a request that opens a session. Its names are a contract: see openapi.yaml. */
public record UeBody(
        @Nullable String address,
        @Nullable String secondAddress,
        @Nullable String imsi,
        @Nullable String msisdn,
        @Nullable String identity,
        @Nullable String apn,
        @Nullable String ipDomain) {
    public UeIdentification identification() {
        return new UeIdentification(
                Inputs.required("ue.address", address, UeBody::address),
                Inputs.optional("ue.secondAddress", secondAddress, UeBody::address),
                Inputs.optional("ue.imsi", imsi, text -> new Imsi(text.strip())),
                Inputs.optional(
                        "ue.msisdn", msisdn, text -> Msisdn.tryParse(text).orElseGet(() -> new Msisdn(text))),
                Inputs.optional("ue.identity", identity, text -> new PublicIdentity(text.strip())));
    }

    public AddressScope scope() {
        return new AddressScope(
                Inputs.optional("ue.apn", apn, text -> new Apn(text.strip())),
                Inputs.optional("ue.ipDomain", ipDomain, text -> new IpDomain(text.strip())));
    }

    /** Refuses what cannot be a UE's address, and would otherwise be cut down to one. */
    private static UeAddress address(String text) {
        IpPrefix prefix = IpPrefix.of(text.strip());
        IpAddress address = prefix.address();
        int shortest = address.isV4() ? address.bitLength() : UeAddress.SHORTEST_PREFIX;
        checkArgument(
                prefix.length() >= shortest && address.isOfAHost(),
                "'%s' is neither a host's address nor an IPv6 prefix of /%s or longer",
                text,
                UeAddress.SHORTEST_PREFIX);
        return new UeAddress(prefix);
    }
}

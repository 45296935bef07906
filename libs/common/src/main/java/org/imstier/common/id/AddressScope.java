package org.imstier.common.id;

import org.jspecify.annotations.Nullable;

/** What tells an address from the same address in another pool. What is null is not known. */
public record AddressScope(@Nullable Apn apn, @Nullable IpDomain domain) {
    public static final AddressScope ANY = new AddressScope(null, null);

    /** The scope as words that can follow an address. */
    @Override
    public String toString() {
        return (apn == null ? "" : " on APN " + apn) + (domain == null ? "" : " in IP domain " + domain);
    }
}

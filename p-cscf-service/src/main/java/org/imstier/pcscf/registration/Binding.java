package org.imstier.pcscf.registration;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Instant;
import java.util.List;
import org.imstier.common.id.PublicIdentity;

/**
 * What the core granted for one address of record.
 *
 * @param identities those that the UE may use, the default first
 * @param serviceRoute the Route of the UE's initial requests (RFC 3608)
 */
public record Binding(
        PublicIdentity addressOfRecord, List<PublicIdentity> identities, List<String> serviceRoute, Instant expiresAt) {
    public Binding {
        identities = List.copyOf(identities);
        serviceRoute = List.copyOf(serviceRoute);
        checkArgument(!identities.isEmpty(), "a binding has a default identity");
    }
}

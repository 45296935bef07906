package org.imstier.pcscf.registration;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.imstier.common.id.PublicIdentity;
import org.imstier.sip.message.CallId;
import org.jspecify.annotations.Nullable;

/**
 * What the core granted for one address of record.
 *
 * @param identities those that the UE may use, the default first
 * @param serviceRoute the Route of the UE's initial requests (RFC 3608)
 * @param expiresAt that of its last contact
 * @param device null in what earlier releases stored
 * @param subscription null while we have none to the user's registration state
 */
public record Binding(
        PublicIdentity addressOfRecord,
        List<PublicIdentity> identities,
        List<String> serviceRoute,
        Instant expiresAt,
        @Nullable Device device,
        @Nullable RegSubscription subscription) {
    public Binding {
        identities = List.copyOf(identities);
        serviceRoute = List.copyOf(serviceRoute);
        checkArgument(!identities.isEmpty(), "a binding has a default identity");
    }

    /** Whether it is only for emergency calls. */
    public boolean isEmergency() {
        return device != null && device.isEmergency();
    }

    List<Contact> contacts() {
        return device == null ? List.of() : device.contacts();
    }

    /** This binding with other contacts. With none, it has expired. */
    Binding withContacts(List<Contact> changed) {
        Instant last = changed.stream()
                .map(Contact::expiresAt)
                .max(Comparator.naturalOrder())
                .orElse(Instant.EPOCH);
        return new Binding(
                addressOfRecord,
                identities,
                serviceRoute,
                last,
                device == null ? null : device.with(changed),
                subscription);
    }

    /** This binding with other identities. With none, it has expired. */
    Binding withIdentities(List<PublicIdentity> changed) {
        return changed.isEmpty()
                ? withContacts(List.of())
                : new Binding(addressOfRecord, changed, serviceRoute, expiresAt, device, subscription);
    }

    Binding with(@Nullable RegSubscription changed) {
        return new Binding(addressOfRecord, identities, serviceRoute, expiresAt, device, changed);
    }

    boolean isSubscribedAs(CallId callId) {
        return subscription != null && subscription.callId().equals(callId);
    }
}

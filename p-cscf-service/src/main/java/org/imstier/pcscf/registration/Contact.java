package org.imstier.pcscf.registration;

import java.time.Instant;
import org.imstier.pcscf.emergency.EmergencyService;
import org.imstier.sip.message.NameAddress;
import org.imstier.sip.message.Parameters;
import org.imstier.sip.message.SipUri;
import org.jspecify.annotations.Nullable;

/**
 * One registered contact.
 *
 * @param instance its {@code +sip.instance} and {@code reg-id}, if it has the first (RFC 5626 4.1)
 */
record Contact(String uri, @Nullable String instance, Instant expiresAt) {
    static Contact of(NameAddress address, Instant expiresAt) {
        Parameters parameters = address.parameters();
        String instance = parameters
                .get("+sip.instance")
                .map(id -> id + " " + parameters.get("reg-id").orElse(""))
                .orElse(null);
        return new Contact(address.uri(), instance, expiresAt);
    }

    boolean isEmergency() {
        return EmergencyService.marksContact(uri);
    }

    /** An emergency contact has the instance id of the ordinary one, and stands beside it (TS 24.229 5.4.8.2). */
    boolean isSameAs(Contact other) {
        if (isEmergency() != other.isEmergency()) {
            return false;
        }
        return (instance != null && other.instance != null)
                ? instance.equals(other.instance)
                : SipUri.areEquivalent(uri, other.uri);
    }

    Contact until(Instant time) {
        return new Contact(uri, instance, time);
    }
}

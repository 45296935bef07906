package org.imstier.pcscf.registration;

import java.util.List;
import org.imstier.sip.message.CallId;
import org.jspecify.annotations.Nullable;

/**
 * What tells the device behind a binding from the user's other devices.
 *
 * @param listeningPort the port of its Via, unless it is behind a NAT
 * @param privateIdentity the username of its credentials
 */
record Device(
        CallId callId,
        List<Contact> contacts,
        @Nullable Integer listeningPort,
        @Nullable String privateIdentity) {
    Device {
        contacts = List.copyOf(contacts);
    }

    /** Compares instance ids. Without them, the same contact or Call-ID is the same device (RFC 3261 10.2). */
    boolean isSameAs(Device other) {
        return contacts.stream().anyMatch(own -> other.contacts.stream().anyMatch(own::isSameAs))
                || (callId.equals(other.callId)
                        && isEmergency() == other.isEmergency()
                        && !(hasInstance() && other.hasInstance()));
    }

    boolean isEmergency() {
        return !contacts.isEmpty() && contacts.stream().allMatch(Contact::isEmergency);
    }

    Device with(List<Contact> changed) {
        return new Device(callId, changed, listeningPort, privateIdentity);
    }

    private boolean hasInstance() {
        return contacts.stream().anyMatch(contact -> contact.instance() != null);
    }
}

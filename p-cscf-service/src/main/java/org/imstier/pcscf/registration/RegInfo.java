package org.imstier.pcscf.registration;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.imstier.common.id.PublicIdentity;
import org.imstier.sip.message.SipUri;
import org.jspecify.annotations.Nullable;

/** A registration information document (RFC 3680 5). */
record RegInfo(long version, List<Entry> entries) {
    /** The state of one public identity. */
    record Entry(PublicIdentity identity, boolean terminated, List<ContactState> contacts) {}

    /** @param shortenedTo what is left of its time, if the core has cut that short */
    record ContactState(
            String uri,
            boolean terminated,
            String event,
            @Nullable Duration shortenedTo) {
        boolean isOf(Contact contact) {
            return SipUri.areEquivalent(contact.uri(), uri);
        }
    }

    /** The events that have ended contacts, such as {@code unregistered} or {@code rejected}. */
    List<String> endings() {
        return entries.stream()
                .flatMap(entry -> entry.contacts().stream())
                .filter(ContactState::terminated)
                .map(ContactState::event)
                .distinct()
                .toList();
    }

    /** Applies this document to a binding's own contacts, if it lists them (TS 24.229 5.2.4, 5.2.5.2). */
    Binding applyTo(Binding binding, Instant now) {
        List<PublicIdentity> identities = new ArrayList<>(binding.identities());
        for (Entry entry : entries) {
            List<ContactState> own = entry.contacts().stream()
                    .filter(state -> binding.contacts().stream().anyMatch(state::isOf))
                    .toList();
            if (entry.terminated()
                    || (!own.isEmpty() && binding.contacts().stream().allMatch(contact -> hasEnded(contact, own)))) {
                identities.remove(entry.identity());
                if (entry.identity().equals(binding.addressOfRecord()) && entries.size() == 1) {
                    identities.clear(); // The others were registered with it, and go with it.
                }
            } else if (own.stream().anyMatch(state -> !state.terminated()) && !identities.contains(entry.identity())) {
                identities.add(entry.identity());
            }
        }
        return binding.withContacts(binding.contacts().stream()
                        .map(contact -> shortened(contact, now))
                        .toList())
                .withIdentities(identities);
    }

    private static boolean hasEnded(Contact contact, List<ContactState> states) {
        List<ContactState> own =
                states.stream().filter(state -> state.isOf(contact)).toList();
        return !own.isEmpty() && own.stream().allMatch(ContactState::terminated);
    }

    private Contact shortened(Contact contact, Instant now) {
        return entries.stream()
                .flatMap(entry -> entry.contacts().stream())
                .filter(state -> state.isOf(contact))
                .flatMap(state -> Stream.ofNullable(state.shortenedTo()))
                .map(now::plus)
                .filter(contact.expiresAt()::isAfter)
                .findFirst()
                .map(contact::until)
                .orElse(contact);
    }
}

package org.imstier.pcscf.registration;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.imstier.common.id.PublicIdentity;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.sip.message.DeltaSeconds;
import org.imstier.sip.message.NameAddress;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Via;
import org.jspecify.annotations.Nullable;

/** What a 2xx to REGISTER says of the contacts that the request named (RFC 3261 10.2.4). */
final class RegistrationGrant {
    /** RFC 3261 10.2.1.1. */
    private static final Duration DEFAULT_EXPIRES = Duration.ofHours(1);

    private static final int MAX_CONTACTS = 16;

    private final PublicIdentity addressOfRecord;
    private final SipRequest request;
    private final SipResponse response;
    private final Instant now;
    private final Device device;

    RegistrationGrant(
            PublicIdentity addressOfRecord, UeFlow flow, SipRequest request, SipResponse response, Instant now) {
        this.addressOfRecord = addressOfRecord;
        this.request = request;
        this.response = response;
        this.now = now;
        Via via = request.topVia();
        this.device = new Device(
                request.callId(),
                request.headers().addresses("Contact").stream()
                        .map(this::granted)
                        .toList(),
                via.isSentBy(flow.address()) ? via.port() : null,
                AuthorizationHeader.privateIdentity(request).orElse(null));
    }

    PublicIdentity addressOfRecord() {
        return addressOfRecord;
    }

    /** {@code Contact: *} removes the contacts of all the user's devices. */
    boolean removesAll() {
        return request.headers().values("Contact").contains("*");
    }

    /** Whether a binding is that of another subscriber, by its credentials. */
    boolean isForeign(Binding other) {
        return other.device() != null
                && device.privateIdentity() != null
                && !device.privateIdentity().equals(other.device().privateIdentity());
    }

    /** Whether it takes the place of a binding that was made over another flow. */
    boolean supersedes(Binding other) {
        return (removesAll() && !other.isEmergency()) || (other.device() != null && device.isSameAs(other.device()));
    }

    /**
     * The flow's earlier contacts stay for as long as the core still lists them. A binding without contacts has
     * expired.
     */
    Binding applyTo(@Nullable Binding previous) {
        Stream<Contact> earlier = (previous == null ? List.<Contact>of() : previous.contacts())
                .stream()
                        .filter(old -> device.contacts().stream().noneMatch(old::isSameAs))
                        // A core lists emergency contacts and ordinary ones apart.
                        .flatMap(old -> old.isEmergency() != device.isEmergency()
                                ? Stream.of(old)
                                : listed(old, Duration.between(now, old.expiresAt())).stream());
        List<Contact> contacts = Stream.concat(device.contacts().stream(), earlier)
                .filter(contact -> (!removesAll() || contact.isEmergency())
                        && contact.expiresAt().isAfter(now))
                .limit(MAX_CONTACTS)
                .toList();
        if (previous != null && !previous.isEmergency() && device.isEmergency()) {
            return previous.withContacts(contacts);
        }
        List<PublicIdentity> associated = response.headers().identities("P-Associated-URI").stream()
                .distinct()
                .toList();
        return new Binding(
                        addressOfRecord,
                        associated.isEmpty() ? List.of(addressOfRecord) : associated,
                        response.headers().values("Service-Route"),
                        now,
                        device,
                        previous == null ? null : previous.subscription())
                .withContacts(contacts);
    }

    /** A contact with its granted time. Simple cores list no contacts, and others rewrite them. */
    private Contact granted(NameAddress asked) {
        Duration wish = DeltaSeconds.ofContact(asked, request.headers()).orElse(DEFAULT_EXPIRES);
        Contact contact = Contact.of(asked, now);
        return wish.isZero()
                ? contact
                : listed(contact, wish)
                        .orElse(contact.until(now.plus(
                                DeltaSeconds.of(response.headers(), "Expires").orElse(wish))));
    }

    /** A core may list one instance twice, with its old URI and its new. */
    private Optional<Contact> listed(Contact contact, Duration otherwise) {
        return response.headers().addresses("Contact").stream()
                .filter(address -> Contact.of(address, now).isSameAs(contact))
                .map(address -> now.plus(
                        DeltaSeconds.ofContact(address, response.headers()).orElse(otherwise)))
                .max(Comparator.naturalOrder())
                .map(contact::until);
    }
}

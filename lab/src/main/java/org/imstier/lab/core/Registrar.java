package org.imstier.lab.core;

import gov.nist.javax.sip.header.Contact;
import gov.nist.javax.sip.message.SIPRequest;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.sip.address.SipURI;
import org.imstier.common.data.Lists;
import org.imstier.common.id.PublicIdentity;
import org.imstier.sip.message.Contacts;
import org.imstier.sip.message.Headers;

/** Keeps contacts in memory for any user, and asks for no password (RFC 3261 10.3, RFC 3327). */
final class Registrar {
    private static final int MAX_EXPIRES = 3600;

    private final Clock clock;
    private final Map<PublicIdentity, List<Location>> locations = new HashMap<>();

    /** A contact, and the proxies through which it is reached. */
    record Location(SipURI contact, List<String> path, Instant expiresAt) {}

    Registrar(Clock clock) {
        this.clock = clock;
    }

    /** @return the Contact values of the 200 */
    synchronized List<String> register(PublicIdentity user, SIPRequest request) {
        List<Location> current = locate(user);
        for (Contact contact : Contacts.of(request)) {
            if (contact.isWildCard()) {
                current = List.of();
            } else if (contact.getAddress().getURI() instanceof SipURI uri) {
                int seconds = Math.min(MAX_EXPIRES, Contacts.seconds(contact, request, MAX_EXPIRES));
                Instant expiresAt = clock.instant().plusSeconds(seconds);
                current = Lists.put(
                        current, new Location(uri, Headers.values(request, "Path"), expiresAt), Location::contact);
            }
        }
        locations.put(user, current);
        return locate(user).stream()
                .map(location -> "<" + location.contact() + ">;expires=" + secondsLeft(location))
                .toList();
    }

    synchronized List<Location> locate(PublicIdentity user) {
        List<Location> live = Lists.without(
                locations.getOrDefault(user, List.of()),
                location -> !location.expiresAt().isAfter(clock.instant()));
        if (live.isEmpty()) {
            locations.remove(user);
        }
        return live;
    }

    private long secondsLeft(Location location) {
        return Duration.between(clock.instant(), location.expiresAt())
                .plusMillis(999)
                .toSeconds();
    }
}

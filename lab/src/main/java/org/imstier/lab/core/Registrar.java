package org.imstier.lab.core;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Comparators;
import com.google.common.collect.ListMultimap;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.imstier.common.id.PublicIdentity;
import org.imstier.sip.message.DeltaSeconds;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.NameAddress;
import org.imstier.sip.message.Parameters;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipUri;

/** Keeps contacts in memory for any user (RFC 3261 10.3, RFC 3327). */
final class Registrar {
    private static final Duration MAX_EXPIRES = Duration.ofHours(1);

    private final Clock clock;
    private final ListMultimap<PublicIdentity, Location> locations = ArrayListMultimap.create();

    /** A contact, and the proxies through which it is reached. */
    record Location(String contact, List<String> path, Instant expiresAt) {
        /** An emergency contact stands beside the ordinary one, and gets no calls (TS 24.229 5.4.8). */
        boolean isEmergency() {
            return marksEmergency(contact);
        }
    }

    Registrar(Clock clock) {
        this.clock = clock;
    }

    /** @return the Contact values of the 200 */
    synchronized List<String> register(PublicIdentity user, SipRequest request) {
        Headers headers = request.headers();
        List<Location> current = new ArrayList<>(headers.values("Contact").contains("*") ? List.of() : locate(user));
        for (NameAddress contact : headers.addresses("Contact")) {
            Duration life = Comparators.min(
                    MAX_EXPIRES, DeltaSeconds.ofContact(contact, headers).orElse(MAX_EXPIRES));
            current.removeIf(location -> location.isEmergency() == marksEmergency(contact.uri())
                    && SipUri.areEquivalent(location.contact(), contact.uri()));
            current.add(new Location(
                    contact.uri(), headers.values("Path"), clock.instant().plus(life)));
        }
        locations.replaceValues(user, current);
        return locate(user).stream()
                .map(location -> "<" + location.contact() + ">;expires=" + secondsLeft(location))
                .toList();
    }

    synchronized List<Location> locate(PublicIdentity user) {
        locations.get(user).removeIf(location -> !location.expiresAt().isAfter(clock.instant()));
        return List.copyOf(locations.get(user));
    }

    private static boolean marksEmergency(String uri) {
        return Parameters.parse(uri).has("sos");
    }

    private long secondsLeft(Location location) {
        return Duration.between(clock.instant(), location.expiresAt())
                .plusMillis(999)
                .toSeconds();
    }
}

package org.imstier.lab.core;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Comparators;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Table;
import com.google.common.xml.XmlEscapers;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Octets;
import org.imstier.common.id.PublicIdentity;
import org.imstier.sip.message.CSeq;
import org.imstier.sip.message.CallId;
import org.imstier.sip.message.DeltaSeconds;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.SipUri;
import org.imstier.sip.message.Status;
import org.jspecify.annotations.Nullable;

/** Tells subscribers of a user's contacts, when they subscribe and when a REGISTER removes one (RFC 3680). */
final class RegNotifier {
    private static final Duration MAX_EXPIRES = Duration.ofHours(1);
    private static final int MAX_PER_USER = 64;

    private final String contact;
    private final Registrar registrar;
    private final Function<SipRequest, CompletableFuture<SipResponse>> sender;
    private final Table<PublicIdentity, CallId, Subscription> subscriptions = HashBasedTable.create();

    /** A dialog, as its first SUBSCRIBE and our 200 made it. */
    private record Subscription(SipRequest subscribe, String ownAddress, AtomicLong notifications) {}

    RegNotifier(String uri, Registrar registrar, Function<SipRequest, CompletableFuture<SipResponse>> sender) {
        this.contact = "<" + uri + ">";
        this.registrar = registrar;
        this.sender = sender;
    }

    synchronized SipResponse onSubscribe(PublicIdentity user, SipRequest request) {
        Subscription known = subscriptions.get(user, request.callId());
        if (known == null && request.isInDialog()) {
            throw new SipRefusal(Status.DOES_NOT_EXIST, "there is no such subscription");
        }
        if (known == null && subscriptions.row(user).size() >= MAX_PER_USER) {
            throw new SipRefusal(Status.FORBIDDEN, user + " has too many subscribers");
        }
        Duration expires = Comparators.min(
                MAX_EXPIRES, DeltaSeconds.of(request.headers(), "Expires").orElse(MAX_EXPIRES));
        SipResponse ok = request.response(Status.OK)
                .mapHeaders(headers -> headers.with(request.headers().only("Record-Route"))
                        .with("Contact", contact)
                        .with("Expires", Long.toString(expires.toSeconds())));
        Subscription subscription = known != null
                ? known
                : new Subscription(request, ok.headers().first("To").orElseThrow(), new AtomicLong());
        subscriptions.put(user, request.callId(), subscription);
        send(user, subscription, List.of(), expires.isZero() ? null : "active;expires=" + expires.toSeconds());
        return ok;
    }

    synchronized void onRegister(PublicIdentity user, List<Registrar.Location> before) {
        List<String> current = contactsOf(user);
        List<String> removed = before.stream()
                .map(Registrar.Location::contact)
                .filter(old -> current.stream().noneMatch(uri -> SipUri.areEquivalent(uri, old)))
                .toList();
        if (!removed.isEmpty()) {
            List.copyOf(subscriptions.row(user).values())
                    .forEach(subscription -> send(user, subscription, removed, current.isEmpty() ? null : "active"));
        }
    }

    /** @param state null for the last NOTIFY */
    private void send(PublicIdentity user, Subscription subscription, List<String> removed, @Nullable String state) {
        SipRequest subscribe = subscription.subscribe();
        long version = subscription.notifications().getAndIncrement();
        SipRequest notify = SipRequest.of(
                        subscribe.contactUri().orElse(subscribe.from().uri()),
                        subscription.ownAddress(),
                        subscribe.headers().first("From").orElseThrow(),
                        subscribe.callId(),
                        new CSeq(version + 1, Method.NOTIFY))
                .mapHeaders(headers -> headers.replacing(
                                "Route", subscribe.headers().values("Record-Route"))
                        .with("Contact", contact)
                        .with("Event", "reg")
                        .with("Subscription-State", requireNonNullElse(state, "terminated"))
                        .with("Content-Type", "application/reginfo+xml"))
                .withBody(Octets.utf8(document(user, version, removed)));
        if (state == null) {
            forget(user, subscribe.callId());
        }
        Futures.detach(
                Futures.attempt(() -> sender.apply(notify)).thenAccept(response -> {
                    if (response.isFailure()) {
                        forget(user, subscribe.callId());
                    }
                }),
                unanswered -> forget(user, subscribe.callId()));
    }

    private synchronized void forget(PublicIdentity user, CallId callId) {
        subscriptions.remove(user, callId);
    }

    private String document(PublicIdentity user, long version, List<String> removed) {
        List<String> current = contactsOf(user);
        String contacts = Stream.concat(
                        current.stream().map(uri -> element(uri, "active", "registered")),
                        removed.stream().map(uri -> element(uri, "terminated", "unregistered")))
                .collect(Collectors.joining());
        return "<?xml version=\"1.0\"?>\n<reginfo xmlns=\"urn:ietf:params:xml:ns:reginfo\" version=\"" + version
                + "\" state=\"full\">\n"
                + "<registration aor=\"" + XmlEscapers.xmlAttributeEscaper().escape(user.uri()) + "\" id=\"1\" state=\""
                + (current.isEmpty() ? "terminated" : "active") + "\">\n"
                + contacts + "</registration>\n</reginfo>\n";
    }

    private List<String> contactsOf(PublicIdentity user) {
        return registrar.locate(user).stream().map(Registrar.Location::contact).toList();
    }

    private static String element(String uri, String state, String event) {
        return "<contact id=\"" + Integer.toHexString(uri.hashCode()) + "\" state=\"" + state + "\" event=\"" + event
                + "\"><uri>" + XmlEscapers.xmlContentEscaper().escape(uri) + "</uri></contact>\n";
    }
}

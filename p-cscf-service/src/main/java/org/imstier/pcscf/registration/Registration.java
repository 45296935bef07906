package org.imstier.pcscf.registration;

import com.google.common.collect.Iterables;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.imstier.common.data.Lists;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.common.id.UeAddress;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.pcscf.pdf.RegisteredUe;
import org.jspecify.annotations.Nullable;

/**
 * Everything that is registered from one flow. A handset has one binding; a PBX or a test tool may have many.
 *
 * @param session the AF session of its signalling flow, if it has one
 */
public record Registration(
        UeFlow flow, List<Binding> bindings, @Nullable SessionId session) {
    /**
     * What the UE is entitled to go by in one request, and the binding that entitles it.
     *
     * @param identities one, or a SIP and a tel URI (RFC 3325 9.1)
     */
    public record AssertedIdentity(List<PublicIdentity> identities, Binding binding) {
        public PublicIdentity identity() {
            return identities.get(0);
        }

        public List<String> headerLines() {
            List<String> lines = new ArrayList<>();
            identities.forEach(identity -> lines.add("<" + identity + ">"));
            return lines;
        }
    }

    public Registration {
        bindings = List.copyOf(bindings);
    }

    /**
     * Picks the preferred identities that are registered, or else the default (TS 24.229 5.2.6.3.1).
     *
     * @param fallbacks tried in order when no preferred identity is registered
     */
    public AssertedIdentity assertion(List<PublicIdentity> wishes, List<PublicIdentity> fallbacks) {
        for (PublicIdentity first : Iterables.concat(wishes, fallbacks)) {
            Binding binding =
                    Iterables.find(bindings, candidate -> candidate.identities().contains(first), null);
            if (binding != null) {
                PublicIdentity second = Iterables.find(
                        wishes,
                        wish -> wish.isTel() != first.isTel()
                                && binding.identities().contains(wish),
                        null);
                return new AssertedIdentity(Lists.ofPresent(first, second), binding);
            }
        }
        return new AssertedIdentity(List.of(bindings.get(0).identities().get(0)), bindings.get(0));
    }

    public static Registration none(UeFlow flow) {
        return new Registration(flow, List.of(), null);
    }

    /** When its last binding ends. */
    public Optional<Instant> expiresAt() {
        return bindings.stream().map(Binding::expiresAt).max(Comparator.naturalOrder());
    }

    public RegisteredUe ue() {
        return new RegisteredUe(flow.address(), identities());
    }

    List<PublicIdentity> identities() {
        Set<PublicIdentity> all = new LinkedHashSet<>();
        bindings.forEach(binding -> all.addAll(binding.identities()));
        return List.copyOf(all);
    }

    Optional<Binding> binding(PublicIdentity addressOfRecord) {
        return bindings.stream()
                .filter(binding -> binding.addressOfRecord().equals(addressOfRecord))
                .findFirst();
    }

    Registration with(Binding binding) {
        return new Registration(flow, Lists.put(bindings, binding, Binding::addressOfRecord), session);
    }

    Registration withSession(@Nullable SessionId changed) {
        return new Registration(flow, bindings, changed);
    }

    Registration without(Predicate<Binding> unwanted) {
        List<Binding> kept = new ArrayList<>(bindings);
        return kept.removeIf(unwanted) ? new Registration(flow, kept, session) : this;
    }

    Registration mapBindings(UnaryOperator<Binding> change) {
        return new Registration(flow, bindings.stream().map(change).toList(), session);
    }

    Registration at(Instant now) {
        return without(binding -> !binding.expiresAt().isAfter(now));
    }

    boolean listensAt(int port) {
        return bindings.stream()
                .anyMatch(binding -> binding.device() != null
                        && Objects.equals(binding.device().listeningPort(), port));
    }

    Optional<Instant> dueAt() {
        return bindings.stream()
                .flatMap(binding -> Stream.concat(
                        Stream.of(binding.expiresAt()),
                        Stream.ofNullable(binding.subscription()).map(RegSubscription::sendAt)))
                .min(Comparator.naturalOrder());
    }

    List<SubscriberAlias> aliases() {
        List<SubscriberAlias> aliases = new ArrayList<>(List.of(UeAddress.of(flow.address())));
        for (Binding binding : bindings) {
            aliases.add(binding.addressOfRecord());
            aliases.addAll(binding.identities());
        }
        return aliases;
    }
}

package org.imstier.pcscf.registration;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.imstier.common.data.Lists;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.common.id.UeAddress;

/** Everything that is registered from one flow. A handset has one binding; a PBX or a test tool may have many. */
public record Registration(UeFlow flow, List<Binding> bindings) {

    /** An identity that the UE is entitled to, and the binding that entitles it. */
    public record Assertion(PublicIdentity identity, Binding binding) {}

    public Registration {
        bindings = List.copyOf(bindings);
    }

    /** The first of the wished identities that is registered, or else the default (TS 24.229 5.2.6.3.1). */
    public Assertion assertion(List<PublicIdentity> wishes) {
        return wishes.stream()
                .flatMap(wish -> bindings.stream()
                        .filter(binding -> binding.identities().contains(wish))
                        .map(binding -> new Assertion(wish, binding)))
                .findFirst()
                .orElseGet(() -> new Assertion(bindings.get(0).identities().get(0), bindings.get(0)));
    }

    Registration with(Binding binding) {
        return new Registration(flow, Lists.put(bindings, binding, Binding::addressOfRecord));
    }

    Registration at(Instant now) {
        return new Registration(
                flow, Lists.without(bindings, binding -> !binding.expiresAt().isAfter(now)));
    }

    Optional<Instant> nextExpiry() {
        return bindings.stream().map(Binding::expiresAt).min(Comparator.naturalOrder());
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

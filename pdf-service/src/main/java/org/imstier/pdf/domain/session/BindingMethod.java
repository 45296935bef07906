package org.imstier.pdf.domain.session;

import java.util.List;
import org.imstier.policy.binding.TftFilter;
import org.imstier.policy.decision.Arp;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.Qci;
import org.jspecify.annotations.Nullable;

/**
 * How flows come to be on a context: the network asks for it, the UE's filters claim them, or else the UE presents
 * tokens.
 *
 * @param network set if the network has asked for the context, for all flows of that kind
 * @param tft the UE's filters, which claim the flows that match them
 */
public record BindingMethod(@Nullable Kind network, List<TftFilter> tft) {
    public static final BindingMethod TOKENS = new BindingMethod(null, List.of());

    /**
     * What flows must have in common to share a bearer (TS 23.203 6.1.1.4).
     *
     * @param group the flows' flow group or call group, if they have one
     */
    public record Kind(Qci qci, @Nullable Arp arp, @Nullable String group) {}

    public BindingMethod {
        tft = List.copyOf(tft);
    }

    public boolean isNetwork() {
        return network != null;
    }

    public boolean isTokens() {
        return network == null && tft.isEmpty();
    }

    public boolean claims(AuthorizedFlow flow) {
        return !tft.isEmpty()
                && tft.stream().anyMatch(filter -> flow.filters().stream().anyMatch(filter::claims));
    }
}

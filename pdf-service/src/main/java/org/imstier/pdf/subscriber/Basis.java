package org.imstier.pdf.subscriber;

import java.util.List;
import org.imstier.policy.binding.TftFilter;
import org.imstier.policy.decision.Arp;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.Qci;
import org.jspecify.annotations.Nullable;

/**
 * How flows come to be on a context. With neither of these, the UE presents tokens for them.
 *
 * @param network set if the network has asked for the context, for all flows of that kind
 * @param tft the UE's filters, which claim the flows that match them
 */
public record Basis(@Nullable Kind network, List<TftFilter> tft) {
    static final Basis TOKENS = new Basis(null, List.of());

    /**
     * What flows must have in common to share a bearer (TS 23.203 6.1.1.4).
     *
     * @param group see {@link AfSession#groupOf}
     */
    public record Kind(Qci qci, @Nullable Arp arp, @Nullable String group) {}

    public Basis {
        tft = List.copyOf(tft);
    }

    public boolean isNetwork() {
        return network != null;
    }

    boolean isTokens() {
        return equals(TOKENS);
    }

    boolean claims(AuthorizedFlow flow) {
        return tft.stream().anyMatch(filter -> flow.filters().stream().anyMatch(filter::claims));
    }
}

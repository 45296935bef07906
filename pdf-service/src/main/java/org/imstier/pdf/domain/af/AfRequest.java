package org.imstier.pdf.domain.af;

import java.util.List;
import org.imstier.common.id.Apn;
import org.imstier.common.id.SessionId;
import org.imstier.pdf.domain.PeerName;
import org.imstier.pdf.domain.UeNames;
import org.imstier.policy.binding.FlowGroup;
import org.imstier.policy.media.ServiceInformation;
import org.jspecify.annotations.Nullable;

/**
 * What an AF asks for, in a request that opens or changes its session.
 *
 * @param af null for an AF that takes no requests
 * @param fingerprint a digest by which a repeat of the opening request is recognized, if the adapter needs one
 * @param group the group that a new call is with
 */
public record AfRequest(
        SessionId id,
        AfKind via,
        @Nullable PeerName af,
        UeNames ue,
        ServiceInformation service,
        Effect effect,
        Options options,
        @Nullable String fingerprint,
        @Nullable CallGroup group) {
    /** What the request's service information does to the session's. */
    public enum Effect {
        /** What the request omits keeps its value, unless that came from an early dialog that has lost. */
        UPDATES,
        REPLACES,
        /** The request updates the media, and the earlier dialogs stay authorized (TS 29.209 A.1). */
        FORKS,
        /** The request is an offer: it is judged, and kept for a final request to build on (TS 29.214 5.3.25). */
        NONE
    }

    /**
     * What a request asks for beside its media.
     *
     * @param grouping null where the request leaves the session's flow grouping as it is
     */
    public record Options(
            @Nullable Apn apn,
            boolean emergency,
            List<AfEvent> subscriptions,
            @Nullable List<FlowGroup> grouping) {
        public static final Options NONE = new Options(null, false, List.of(), null);
    }
}

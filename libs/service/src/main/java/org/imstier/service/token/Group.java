package org.imstier.service.token;

import java.util.List;
import org.imstier.common.id.PublicIdentity;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.token.TokenId;
import org.jspecify.annotations.Nullable;

/**
 * The UEs that share one PDP context when they are in a call with the group's URI. Its component names are stored, and
 * are those of the REST interface.
 *
 * @param id what its tokens stand for
 * @param ceilingBps the most that its context gets, each way
 */
public record Group(
        String name,
        TokenId id,
        PublicIdentity uri,
        List<PublicIdentity> members,
        @Nullable Long ceilingBps) {
    public Group {
        members = List.copyOf(members);
    }

    public Bitrate ceiling() {
        return ceilingBps == null ? Bitrate.UNLIMITED : new Bitrate(ceilingBps, ceilingBps);
    }
}

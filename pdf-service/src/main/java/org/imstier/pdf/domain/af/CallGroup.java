package org.imstier.pdf.domain.af;

import java.util.List;
import org.imstier.common.id.PublicIdentity;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.token.TokenId;

/**
 * Those who share a context when they call its URI.
 *
 * @param id what the group's tokens stand for
 * @param ceiling the most that the common context gets
 */
public record CallGroup(TokenId id, PublicIdentity uri, List<PublicIdentity> members, Bitrate ceiling) {}

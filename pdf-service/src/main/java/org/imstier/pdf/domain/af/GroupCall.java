package org.imstier.pdf.domain.af;

import org.imstier.common.id.PublicIdentity;
import org.imstier.policy.token.TokenId;

/** What makes a call a group's: the id of the token that it has, and the member whose call it is. */
public record GroupCall(TokenId group, PublicIdentity member) {}

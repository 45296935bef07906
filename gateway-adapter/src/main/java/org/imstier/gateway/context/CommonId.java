package org.imstier.gateway.context;

import org.imstier.common.id.Apn;
import org.imstier.policy.token.TokenId;
import org.jspecify.annotations.Nullable;

/**
 * Names a common context.
 *
 * @param group null for the APN's best-effort one
 */
public record CommonId(Apn apn, @Nullable TokenId group) {}

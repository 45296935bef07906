package org.imstier.policy.decision;

import org.jspecify.annotations.Nullable;

/**
 * What a rule of the operator's can have beyond the flow of a call.
 *
 * @param guaranteedRate null if all of the rule's rate is guaranteed, or none of it
 */
public record RuleOptions(
        @Nullable Bitrate guaranteedRate,
        @Nullable Long ratingGroup,
        @Nullable Integer precedence) {}

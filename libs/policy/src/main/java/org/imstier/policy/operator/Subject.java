package org.imstier.policy.operator;

import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Msisdn;
import org.jspecify.annotations.Nullable;

/** Whose policy is wanted. What is null is not known, and matches no profile that asks for it. */
public record Subject(
        @Nullable Apn apn, @Nullable Imsi imsi, @Nullable Msisdn msisdn) {}

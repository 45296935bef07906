package org.imstier.service.security;

/** What a caller may do. docs/guides/security.md has the table. */
public enum Role {
    OPERATOR,
    READ_ONLY,
    METRICS,
    AF,
    GATEWAY
}

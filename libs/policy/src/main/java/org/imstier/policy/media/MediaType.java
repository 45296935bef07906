package org.imstier.policy.media;

/** Media-Type (TS 29.209 6.5.21). */
public enum MediaType {
    AUDIO,
    VIDEO,
    DATA,
    APPLICATION,
    CONTROL,
    TEXT,
    MESSAGE,
    OTHER
}

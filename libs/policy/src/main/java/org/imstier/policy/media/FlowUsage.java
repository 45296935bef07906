package org.imstier.policy.media;

/** Flow-Usage (TS 29.209 6.5.13, TS 29.214 5.3.12). */
public enum FlowUsage {
    NO_INFORMATION,
    RTCP,
    AF_SIGNALLING
}

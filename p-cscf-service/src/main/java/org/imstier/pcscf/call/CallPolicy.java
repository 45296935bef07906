package org.imstier.pcscf.call;

import java.time.Duration;

/** The operator's choices for calls. */
public record CallPolicy(EarlyMedia earlyMedia, Duration maxDuration) {}

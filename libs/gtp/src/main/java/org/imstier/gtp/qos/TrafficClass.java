package org.imstier.gtp.qos;

import java.util.Optional;
import java.util.stream.Stream;

/** The UMTS traffic classes, highest first. */
public enum TrafficClass {
    CONVERSATIONAL(1),
    STREAMING(2),
    INTERACTIVE(3),
    BACKGROUND(4);

    private final int code;

    TrafficClass(int code) {
        this.code = code;
    }

    /** Empty for "subscribed" and for reserved values. */
    static Optional<TrafficClass> of(int code) {
        return Stream.of(values()).filter(value -> value.code == code).findFirst();
    }

    int code() {
        return code;
    }

    public boolean hasGuaranteedRate() {
        return this == CONVERSATIONAL || this == STREAMING;
    }
}

package org.imstier.common.id;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.annotation.JsonValue;

/** Names one PDP context of a UE. TS 24.008 10.5.6.2 reserves 0 to 4, but emulators use them. */
public record Nsapi(@JsonValue int value) {
    public static final int MAX = 15;

    public Nsapi {
        checkArgument(value >= 0 && value <= MAX, "an NSAPI is 0 to 15, not %s", value);
    }

    @Override
    public String toString() {
        return Integer.toString(value);
    }
}

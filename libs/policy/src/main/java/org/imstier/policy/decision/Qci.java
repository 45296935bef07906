package org.imstier.policy.decision;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Set;

/** QoS Class Identifier (TS 23.203 6.1.7). */
public record Qci(@JsonValue int value) {
    private static final Set<Integer> GUARANTEED =
            Set.of(1, 2, 3, 4, 65, 66, 67, 71, 72, 73, 74, 75, 76, 82, 83, 84, 85);
    private static final Set<Integer> NOT_GUARANTEED = Set.of(5, 6, 7, 8, 9, 69, 70, 79, 80);
    private static final int FIRST_OF_THE_OPERATOR = 128;

    public Qci {
        checkArgument(value >= 1 && value <= 254, "a QCI is 1 to 254, not %s", value);
    }

    /** Whether this QCI can have that resource type (TS 23.203 table 6.1.7). An operator's can have either. */
    public boolean canBe(boolean guaranteed) {
        return value >= FIRST_OF_THE_OPERATOR || (guaranteed ? GUARANTEED : NOT_GUARANTEED).contains(value);
    }

    @Override
    public String toString() {
        return Integer.toString(value);
    }
}

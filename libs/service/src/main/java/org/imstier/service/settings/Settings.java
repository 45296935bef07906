package org.imstier.service.settings;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Checks for the records that settings are bound to. */
public final class Settings {
    private Settings() {}

    /** Spring binds null to a setting that has no value and no default. */
    public static void require(@Nullable Object value, String name) {
        checkArgument(value != null, "%s must be set", name);
    }

    public static void requirePositive(Duration value, String name) {
        checkArgument(value.toMillis() > 0, "%s must be at least 1ms", name);
    }
}

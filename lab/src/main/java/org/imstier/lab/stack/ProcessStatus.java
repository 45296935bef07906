package org.imstier.lab.stack;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One process of the local stack. Its component names are those of {@code tier status --json}. */
public record ProcessStatus(
        String name, String state, @Nullable Long pid, List<String> ports) {
    public static final String READY = "ready";

    @Override
    public String toString() {
        return String.format(
                "%-8s %-8s %-12s %s", name, state, pid == null ? "" : "pid " + pid, String.join(", ", ports));
    }
}

package org.imstier.pcscf.pool;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Optional;

/**
 * The P-CSCFs that are replicas of each other, and so share their registrations and calls. Others that use the same
 * Redis need another name, or each would act on the timers of both.
 */
public record Pool(String name) {
    public static final String DEFAULT = "default";

    public Pool {
        checkArgument(
                name.matches("[a-z0-9-]{1,40}"), "a pool's name has 1 to 40 lower-case letters, digits and hyphens");
    }

    /** The stored form of a name within this pool. */
    public String qualify(String local) {
        return prefix() + local;
    }

    /** Empty for a name of another pool. */
    public Optional<String> local(String qualified) {
        return Optional.of(qualified)
                .filter(text -> text.startsWith(prefix()))
                .map(text -> text.substring(prefix().length()))
                .filter(text -> !text.contains("/"));
    }

    private String prefix() {
        return name.equals(DEFAULT) ? "" : name + "/";
    }
}

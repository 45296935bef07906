package org.imstier.store.redis;

import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Has a process write the newest stored format that every node can read, and that its operator allows. */
public final class FormatChoice {
    private static final Logger log = LoggerFactory.getLogger(FormatChoice.class);

    private final Redis redis;
    private final StoredFormat newestAllowed;
    private List<String> waitingFor = List.of();

    public FormatChoice(Redis redis, StoredFormat newestAllowed) {
        this.redis = redis;
        this.newestAllowed = newestAllowed;
    }

    /** @param earlierReleases the nodes that read only format 1 */
    public synchronized void update(List<String> earlierReleases) {
        redis.setFormat(earlierReleases.isEmpty() ? newestAllowed : StoredFormat.JSON);
        if (newestAllowed != StoredFormat.JSON && earlierReleases.isEmpty() != waitingFor.isEmpty()) {
            log.info(
                    earlierReleases.isEmpty()
                            ? "Records are now written in format 2"
                            : "Records are written in format 1 while these nodes have an earlier release: "
                                    + earlierReleases);
        }
        waitingFor = earlierReleases;
    }
}

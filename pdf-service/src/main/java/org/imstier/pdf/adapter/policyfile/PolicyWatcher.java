package org.imstier.pdf.adapter.policyfile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.TextFiles;
import org.imstier.policy.file.PolicyFile;
import org.imstier.policy.file.PolicyFileException;
import org.imstier.policy.operator.OperatorPolicy;
import org.imstier.policy.operator.Profile;
import org.imstier.store.pin.PolicyStatus;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The running policy. A file that has changed replaces it whole, or is refused whole. */
public final class PolicyWatcher implements Supplier<OperatorPolicy> {
    private static final Logger log = LoggerFactory.getLogger(PolicyWatcher.class);
    private static final Duration LOOK_PAUSE = Duration.ofMillis(500);
    private static final int DIGEST_LENGTH = 12;

    private final @Nullable Path file;
    private final @Nullable FileText source;
    private final Profile builtIn;
    private volatile OperatorPolicy running;
    private volatile PolicyStatus status = PolicyStatus.NO_FILE;

    // Both are used by one look at a time.
    private @Nullable String lastSeen;
    private @Nullable String lastJudged;

    /** @throws IllegalArgumentException if the file is bad from the start, when there is no policy to keep */
    public PolicyWatcher(@Nullable Path file, Profile builtIn) {
        this.file = file;
        this.source = file == null ? null : new FileText(file);
        this.builtIn = builtIn;
        this.running = new OperatorPolicy(builtIn, List.of());
        if (source != null) {
            try {
                load(source.read());
            } catch (IOException | PolicyFileException e) {
                throw new IllegalArgumentException(describe(e), e);
            }
        }
    }

    public void start(Scheduler scheduler) {
        if (file != null) {
            scheduler.every(LOOK_PAUSE, this::look);
        }
    }

    @Override
    public OperatorPolicy get() {
        return running;
    }

    public PolicyStatus status() {
        return status;
    }

    /**
     * Loads a changed file once its text has been read twice, since half of a file that is being written can be a valid
     * one.
     */
    void look() {
        try {
            String text = requireNonNull(source).read();
            boolean settled = text.equals(lastSeen);
            lastSeen = text;
            if (settled && text.equals(lastJudged)) {
                // The same instance is compared at no cost.
                lastJudged = text;
            } else if (settled) {
                load(text);
            }
        } catch (IOException e) {
            lastJudged = null;
            refuse(e);
        } catch (PolicyFileException e) {
            refuse(e);
        }
    }

    private void load(String text) {
        lastJudged = text;
        running = PolicyFile.parse(text, builtIn);
        status = new PolicyStatus(
                Hashing.sha256().hashString(text, UTF_8).toString().substring(0, DIGEST_LENGTH), null);
        log.info("The policy of {} is in force, with {} profiles", file, running.profileCount());
    }

    private void refuse(Exception cause) {
        String fault = describe(cause);
        if (!fault.equals(status.fault())) {
            log.warn("The running policy stays. {}", fault);
        }
        status = new PolicyStatus(status.digest(), fault);
    }

    private String describe(Exception cause) {
        return file + ": "
                + (cause instanceof IOException unreadable ? TextFiles.describe(unreadable) : cause.getMessage());
    }
}

package org.imstier.pdf.subscriber;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.List;
import org.imstier.common.data.Lists;
import org.jspecify.annotations.Nullable;

/**
 * Keeps to one Re-Auth-Request at a time in a gateway session. It is stored, so that holds across PDFs too.
 *
 * @param round counts the requests
 * @param notBefore until when an answer is awaited, or a failure is waited out
 * @param failures how many requests in a row have got no answer
 */
public record Delivery(long round, @Nullable Instant notBefore, int failures, RuleTable rules, RuleBearers bearers) {
    static final Delivery IDLE = new Delivery(0, null, 0, RuleTable.EMPTY, RuleBearers.NONE);

    private static final int LONGEST_PAUSE_SECONDS = 5;

    public Delivery {
        // Absent from what earlier releases stored.
        bearers = requireNonNullElse(bearers, RuleBearers.NONE);
    }

    boolean isBusy(Instant now) {
        return notBefore != null && now.isBefore(notBefore);
    }

    /** A removal that is due waits for the request that is out, like everything else. */
    List<Instant> timers() {
        return notBefore == null
                ? Lists.concat(rules.timers(), Lists.ofPresent(bearers.resumeAt(), null))
                : List.of(notBefore);
    }

    Delivery next(Instant answerBy) {
        return new Delivery(round + 1, answerBy, failures, rules, bearers);
    }

    Delivery pausedUntil(Instant later) {
        return new Delivery(round, later, failures, rules, bearers);
    }

    Delivery idle() {
        return new Delivery(round, null, 0, rules, bearers);
    }

    Delivery failed(Instant now) {
        return new Delivery(
                round, now.plusSeconds(Math.min(failures + 1, LONGEST_PAUSE_SECONDS)), failures + 1, rules, bearers);
    }

    Delivery with(RuleTable changed) {
        return new Delivery(round, notBefore, failures, changed, bearers);
    }

    Delivery with(RuleBearers changed) {
        return new Delivery(round, notBefore, failures, rules, changed);
    }
}

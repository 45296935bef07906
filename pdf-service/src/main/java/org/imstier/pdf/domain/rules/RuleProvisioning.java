package org.imstier.pdf.domain.rules;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.List;
import org.imstier.common.data.Lists;
import org.jspecify.annotations.Nullable;

/**
 * What a gateway has been told in one session, and the state of the one request (an RAR on Gx) that may be out. It is
 * stored, so a PDF that takes the UE over neither overtakes that request nor forgets it.
 *
 * <pre>
 * IDLE            -- something is to be sent --&gt; AWAITING_ANSWER
 * AWAITING_ANSWER -- answer                  --&gt; IDLE
 * AWAITING_ANSWER -- no answer               --&gt; RETRYING, after a pause of 1 to 5 s
 * RETRYING        -- answer                  --&gt; IDLE
 * either          -- notBefore passes        --&gt; OVERDUE
 * OVERDUE         -- what the gateway may lack is worked out anew, and sent
 * </pre>
 *
 * @param round counts the requests, so that the late answer to an earlier one does not end the wait for this one
 * @param notBefore until when no further request is sent
 * @param failures how many requests in a row have got no answer
 */
public record RuleProvisioning(
        long round, @Nullable Instant notBefore, int failures, RuleTable rules, DedicatedBearers bearers) {
    public static final RuleProvisioning NONE =
            new RuleProvisioning(0, null, 0, RuleTable.EMPTY, DedicatedBearers.NONE);
    private static final int LONGEST_PAUSE_SECONDS = 5;

    /** The state of the session's one request. */
    public enum State {
        /** No request is out. */
        IDLE,
        /** A request is out, or the answer that opens the session is still on its way. */
        AWAITING_ANSWER,
        /** A request has gone unanswered. The pause after it is running, or its repeat is out. */
        RETRYING,
        /** The pause is over, or the PDF that sent the request has stored no outcome in time. */
        OVERDUE
    }

    public RuleProvisioning {
        // Absent from what earlier releases stored.
        bearers = requireNonNullElse(bearers, DedicatedBearers.NONE);
    }

    public State stateAt(Instant now) {
        if (notBefore == null) {
            return State.IDLE;
        }
        if (!now.isBefore(notBefore)) {
            return State.OVERDUE;
        }
        return failures == 0 ? State.AWAITING_ANSWER : State.RETRYING;
    }

    public boolean maySend(Instant now) {
        return switch (stateAt(now)) {
            case IDLE, OVERDUE -> true;
            case AWAITING_ANSWER, RETRYING -> false;
        };
    }

    /** Adds when something is next to be sent. A retry that is due waits for the request that is out. */
    public void addTimersTo(List<Instant> timers) {
        if (notBefore != null) {
            timers.add(notBefore);
        } else {
            rules.addTimersTo(timers);
            timers.addAll(Lists.ofPresent(bearers.resumeAt(), null));
        }
    }

    public RuleProvisioning sent(Instant answerBy) {
        return new RuleProvisioning(round + 1, answerBy, failures, rules, bearers);
    }

    public RuleProvisioning pausedUntil(Instant later) {
        return new RuleProvisioning(round, later, failures, rules, bearers);
    }

    public RuleProvisioning idle() {
        return new RuleProvisioning(round, null, 0, rules, bearers);
    }

    public RuleProvisioning unanswered(Instant now) {
        return new RuleProvisioning(
                round, now.plusSeconds(Math.min(failures + 1, LONGEST_PAUSE_SECONDS)), failures + 1, rules, bearers);
    }

    public RuleProvisioning with(RuleTable changed) {
        return new RuleProvisioning(round, notBefore, failures, changed, bearers);
    }

    public RuleProvisioning with(DedicatedBearers changed) {
        return new RuleProvisioning(round, notBefore, failures, rules, changed);
    }
}

package org.imstier.diameter.gx;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.common.Enumerated;
import org.jspecify.annotations.Nullable;

/**
 * Charging-Rule-Report (TS 29.212 5.3.18).
 *
 * @param names empty for every rule of the bearer
 * @param failure the Rule-Failure-Code
 */
public record RuleReport(
        List<String> names,
        @Nullable BearerId bearer,
        Status status,
        @Nullable Long failure) {
    private static final Enumerated<Status> STATUS = new Enumerated<>(GxAvps.PCC_RULE_STATUS, List.of(Status.values()));

    /** A Rule-Failure-Code (TS 29.212 5.3.38). */
    private static final long PS_TO_CS_HANDOVER = 13;

    /** PCC-Rule-Status (TS 29.212 5.3.19). */
    public enum Status {
        ACTIVE,
        INACTIVE,
        TEMPORARILY_INACTIVE
    }

    public RuleReport {
        names = List.copyOf(names);
    }

    public static List<RuleReport> readAll(Avps avps) {
        List<RuleReport> reports = avps.each(GxAvps.CHARGING_RULE_REPORT, avp -> read(avp.group()));
        BearerId bearer = BearerId.find(avps);
        if (!reports.isEmpty() || bearer == null) {
            return reports;
        }
        // A GPRS gateway may name the bearer alone.
        List<EventTrigger> triggers = EventTrigger.read(avps);
        if (triggers.contains(EventTrigger.LOSS_OF_BEARER)) {
            return List.of(ofBearer(bearer, Status.TEMPORARILY_INACTIVE));
        }
        return triggers.contains(EventTrigger.RECOVERY_OF_BEARER)
                ? List.of(ofBearer(bearer, Status.ACTIVE))
                : List.of();
    }

    /** An answer cannot be refused, so a report in it that cannot be read is left out. */
    public static List<RuleReport> readFromAnswer(Avps avps) {
        return avps.each(GxAvps.CHARGING_RULE_REPORT, avp -> tryRead(avp).stream()).stream()
                .flatMap(Function.identity())
                .toList();
    }

    /** Whether a change of its rules has failed, and the gateway has kept them as they were (TS 29.212 4.5.12). */
    public boolean isRefusedChange() {
        return status == Status.ACTIVE && failure != null;
    }

    /** Whether its rules have gone because their call has moved to circuits. */
    public boolean isHandover() {
        return status == Status.INACTIVE && failure != null && failure == PS_TO_CS_HANDOVER;
    }

    public static RuleReport ofBearer(BearerId bearer, Status status) {
        return new RuleReport(List.of(), bearer, status, null);
    }

    private static Optional<RuleReport> tryRead(Avp report) {
        try {
            return Optional.of(read(report.group()));
        } catch (DiameterException | IllegalArgumentException unreadable) {
            return Optional.empty();
        }
    }

    private static RuleReport read(Avps avps) {
        Long failure = avps.optional(GxAvps.RULE_FAILURE_CODE, Avp::unsigned32);
        return new RuleReport(
                avps.each(GxAvps.CHARGING_RULE_NAME, Avp::name),
                BearerId.find(avps),
                requireNonNullElse(STATUS.optional(avps), failure == null ? Status.ACTIVE : Status.INACTIVE),
                failure);
    }
}

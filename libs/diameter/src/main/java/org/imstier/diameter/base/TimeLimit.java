package org.imstier.diameter.base;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/**
 * How long the first sender of a request waits for what comes of it (TS 29.212 4.5.26.3). It relies on clocks that
 * agree.
 */
public record TimeLimit(Instant origination, Duration maximumWait) {
    private static final AvpType ORIGINATION_TIME_STAMP =
            AvpType.threeGpp("Origination-Time-Stamp", 1536).withoutMBit();
    private static final AvpType MAXIMUM_WAIT_TIME =
            AvpType.threeGpp("Maximum-Wait-Time", 1537).withoutMBit();
    private static final Instant EPOCH = Instant.parse("1900-01-01T00:00:00Z");

    /** Empty unless the request has both of its AVPs. */
    public static Optional<TimeLimit> of(DiameterMessage request) {
        Avps avps = request.avps();
        return avps.find(ORIGINATION_TIME_STAMP, Avp::unsigned64)
                .filter(millis -> millis >= 0)
                .flatMap(millis -> avps.find(MAXIMUM_WAIT_TIME, Avp::unsigned32)
                        .map(wait -> new TimeLimit(EPOCH.plusMillis(millis), Duration.ofMillis(wait))));
    }

    public static DiameterMessage removeFrom(DiameterMessage request) {
        return new DiameterMessage(
                request.header(), request.avps().without(ORIGINATION_TIME_STAMP).without(MAXIMUM_WAIT_TIME));
    }

    public DiameterMessage addTo(DiameterMessage request) {
        return new DiameterMessage(
                request.header(),
                request.avps()
                        .with(ORIGINATION_TIME_STAMP.ofUnsigned64(origination.toEpochMilli() - EPOCH.toEpochMilli()))
                        .with(MAXIMUM_WAIT_TIME.of(maximumWait.toMillis())));
    }

    /** @throws DiameterException if nobody waits any more */
    public void check(Instant now) {
        long late = now.toEpochMilli() - origination.toEpochMilli() - maximumWait.toMillis();
        if (late > 0) {
            throw new DiameterException(
                    Result.TIMED_OUT_REQUEST,
                    "its sender stopped waiting " + late + " ms ago, if both clocks are right");
        }
    }
}

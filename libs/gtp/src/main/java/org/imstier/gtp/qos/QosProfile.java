package org.imstier.gtp.qos;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;

/**
 * The value of the QoS Profile IE (TS 29.060 7.7.34). It keeps the octets that it came with, so the attributes that
 * policy does not decide go back unchanged, in the length that the peer understands.
 */
public record QosProfile(@JsonValue Octets octets) {
    // Octets are numbered as in TS 24.008, where the value starts at 3. GTP puts allocation/retention before it.
    private static final int FIRST_OCTET = 2;
    private static final int TRAFFIC_CLASS_OCTET = 6;
    private static final int HANDLING_PRIORITY_OCTET = 11;
    private static final int RELEASE_97_LENGTH = 4;
    private static final int RELEASE_99_LENGTH = 12;
    private static final List<RateScale> SCALES = List.of(RateScale.BASE, RateScale.EXTENDED, RateScale.EXTENDED_2);

    /** Class and rates left to the network; 1500-octet SDUs in any order, BER 1e-5, SDU errors 1e-3, 150 ms. */
    private static final Octets SUBSCRIBED_RELEASE_99 = Octets.fromHex("13960000733c0000");

    /** The four rates, with the octets that hold their base value and its two extensions. */
    public enum Rate {
        MAXIMUM_UPLINK(8, 17, 21),
        MAXIMUM_DOWNLINK(9, 15, 19),
        GUARANTEED_UPLINK(12, 18, 22),
        GUARANTEED_DOWNLINK(13, 16, 20);

        private final int base;
        private final int extended;
        private final int extended2;

        Rate(int base, int extended, int extended2) {
            this.base = base;
            this.extended = extended;
            this.extended2 = extended2;
        }

        private List<Integer> octets() {
            return List.of(base, extended, extended2);
        }
    }

    public QosProfile {
        checkArgument(
                octets.length() == RELEASE_97_LENGTH || octets.length() >= RELEASE_99_LENGTH,
                "a QoS profile cannot have %s octets",
                octets.length());
    }

    /** A Release 99 profile with every rate at {@code kbps}. */
    public static QosProfile of(TrafficClass trafficClass, long kbps) {
        QosProfile profile =
                new QosProfile(Octets.fromHex("020b921f")).asRelease99().withTrafficClass(trafficClass);
        for (Rate rate : Rate.values()) {
            profile = profile.withKbps(rate, kbps);
        }
        return profile;
    }

    /** A Release 97 profile has no traffic class and no rates. */
    public boolean isRelease97() {
        return octets.length() == RELEASE_97_LENGTH;
    }

    public QosProfile asRelease99() {
        return isRelease97()
                ? new QosProfile(
                        new OctetWriter().put(octets).put(SUBSCRIBED_RELEASE_99).toOctets())
                : this;
    }

    /** Empty where the choice is left to the network. */
    public Optional<TrafficClass> trafficClass() {
        return TrafficClass.of(octet(TRAFFIC_CLASS_OCTET) >> 5);
    }

    public QosProfile withTrafficClass(TrafficClass trafficClass) {
        return withOctet(TRAFFIC_CLASS_OCTET, (trafficClass.code() << 5) | (octet(TRAFFIC_CLASS_OCTET) & 0x1F));
    }

    /** 1 is the highest and 3 the lowest; 0 leaves it to the network. It counts only in the interactive class. */
    public int handlingPriority() {
        return octet(HANDLING_PRIORITY_OCTET) & 0x03;
    }

    public QosProfile withHandlingPriority(int priority) {
        return withOctet(HANDLING_PRIORITY_OCTET, (octet(HANDLING_PRIORITY_OCTET) & 0xFC) | priority);
    }

    /** Empty where the choice is left to the network. */
    public OptionalLong kbps(Rate rate) {
        for (int level = SCALES.size() - 1; level >= 0; level--) {
            int code = octet(rate.octets().get(level));
            if (code != 0) {
                boolean zero = level == 0 && code == RateScale.ZERO_CODE;
                return OptionalLong.of(zero ? 0 : SCALES.get(level).decode(code));
            }
        }
        return OptionalLong.empty();
    }

    /**
     * Sets a rate. One between two steps of the coding is rounded up, since a bearer that is smaller than its media
     * loses packets. One beyond what a profile of this length can hold becomes the most that it can.
     */
    public QosProfile withKbps(Rate rate, long kbps) {
        QosProfile profile = this;
        long coveredBelow = 0;
        for (int level = 0; level < SCALES.size(); level++) {
            RateScale scale = SCALES.get(level);
            int unused = level == 0 ? RateScale.ZERO_CODE : 0;
            profile = profile.withOctet(rate.octets().get(level), kbps > coveredBelow ? scale.encode(kbps) : unused);
            coveredBelow = scale.decode(scale.maxCode());
        }
        return profile;
    }

    /** An octet that the profile does not have reads as 0, which is "subscribed" or "not extended". */
    private int octet(int number) {
        int index = number - FIRST_OCTET;
        return index < octets.length() ? octets.at(index) : 0;
    }

    private QosProfile withOctet(int number, int value) {
        int index = number - FIRST_OCTET;
        if (index >= octets.length()) {
            return this;
        }
        byte[] changed = octets.toByteArray();
        changed[index] = (byte) value;
        return new QosProfile(Octets.copyOf(changed));
    }
}

package org.imstier.gtp.qos;

import java.util.List;

/**
 * One of the three octets that code a rate in kbit/s. Each takes over where the one before it ends, in ever coarser
 * steps.
 */
record RateScale(List<Range> ranges) {
    static final int ZERO_CODE = 255;

    static final RateScale BASE =
            new RateScale(List.of(new Range(1, 63, 1, 1), new Range(64, 127, 64, 8), new Range(128, 254, 576, 64)));
    static final RateScale EXTENDED = new RateScale(List.of(
            new Range(1, 74, 8_700, 100), new Range(75, 186, 17_000, 1_000), new Range(187, 250, 130_000, 2_000)));
    static final RateScale EXTENDED_2 = new RateScale(List.of(
            new Range(1, 61, 260_000, 4_000),
            new Range(62, 161, 510_000, 10_000),
            new Range(162, 246, 1_600_000, 100_000)));

    /** Codes {@code first} to {@code last} stand for {@code firstRate} and each {@code step} above it. */
    record Range(int first, int last, long firstRate, long step) {
        long rate(int code) {
            return firstRate + step * (code - first);
        }
    }

    int maxCode() {
        return ranges.get(ranges.size() - 1).last();
    }

    /** A code beyond the scale is read as its top. */
    long decode(int code) {
        int known = Math.min(code, maxCode());
        return ranges.stream()
                .filter(range -> known <= range.last())
                .findFirst()
                .orElseThrow()
                .rate(known);
    }

    /** The code of the first step that is at least {@code kbps}, or the top of the scale. */
    int encode(long kbps) {
        for (Range range : ranges) {
            if (kbps <= range.rate(range.last())) {
                long above = Math.max(0, kbps - range.firstRate());
                return range.first() + (int) ((above + range.step() - 1) / range.step());
            }
        }
        return maxCode();
    }
}

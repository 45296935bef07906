package org.imstier.policy.file;

import static com.google.common.base.Preconditions.checkArgument;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imstier.policy.decision.Bitrate;

/** Rates and times as people type them. */
final class Quantities {
    private static final String NUMBER = "([0-9]{1,12}(?:\\.[0-9]{1,9})?)\\h*";
    private static final Pattern RATE =
            Pattern.compile("(?i)" + NUMBER + "(?:([kmg])\\h?)?(bps|b/s|bits?(?:/s(?:ec)?|ps)?)?");
    private static final Pattern BYTES = Pattern.compile(".*B(ps|/s)");
    private static final Pattern TIME = Pattern.compile("(?i)" + NUMBER + "(ms|s|sec|seconds?|m|min|minutes?)");
    private static final Duration LONGEST = Duration.ofHours(1);

    private Quantities() {}

    /** In bit/s. A bare number is refused, since SDP counts in kbit/s and Diameter in bit/s. */
    static long rate(String text) {
        if (text.equalsIgnoreCase("unlimited")) {
            return Bitrate.MAX;
        }
        Matcher rate = RATE.matcher(text);
        checkArgument(rate.matches(), "'%s' is not a rate such as 64 kbps or 1.5 Mbit/s", text);
        checkArgument(!BYTES.matcher(text).matches(), "'%s' counts bytes; give it in bits, such as 64 kbit/s", text);
        BigDecimal number = new BigDecimal(rate.group(1));
        String prefix = rate.group(2);
        checkArgument(
                prefix != null || rate.group(3) != null || number.signum() == 0,
                "'%s' needs a unit: bit/s, kbit/s or Mbit/s",
                text);
        BigDecimal bits =
                number.movePointRight(prefix == null ? 0 : 3 + 3 * "kmg".indexOf(prefix.toLowerCase(Locale.ROOT)));
        checkArgument(
                bits.compareTo(BigDecimal.valueOf(Bitrate.MAX)) <= 0,
                "'%s' is above the %s bit/s that Gx can carry",
                text,
                Bitrate.MAX);
        return bits.setScale(0, RoundingMode.CEILING).longValueExact();
    }

    static Duration time(String text) {
        if (text.equals("0")) {
            return Duration.ZERO;
        }
        Matcher time = TIME.matcher(text);
        checkArgument(time.matches(), "'%s' is not a time such as 500 ms, 5 s or 2 min", text);
        String unit = time.group(2).toLowerCase(Locale.ROOT);
        long unitMillis = unit.equals("ms") ? 1 : unit.startsWith("s") ? 1_000 : 60_000;
        Duration duration = Duration.ofMillis(new BigDecimal(time.group(1))
                .multiply(BigDecimal.valueOf(unitMillis))
                .longValue());
        checkArgument(duration.compareTo(LONGEST) <= 0, "'%s' is longer than an hour", text);
        return duration;
    }
}

package org.imstier.policy.token;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.security.SecureRandom;
import java.util.HexFormat;

/** What a token stands for. Groups and individuals split one range by its top bit, so both forms carry every id. */
public record TokenId(long value) {
    public TokenId {
        checkArgument(value != 0, "zero marks the unused id of a token");
    }

    public static TokenId randomIndividual(SecureRandom random) {
        return new TokenId(random.nextLong(1, Long.MAX_VALUE));
    }

    public static TokenId randomGroup(SecureRandom random) {
        return new TokenId(random.nextLong() | Long.MIN_VALUE);
    }

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static TokenId fromHex(String hex) {
        return new TokenId(HexFormat.fromHexDigitsToLong(hex));
    }

    public boolean isGroup() {
        return value < 0;
    }

    @JsonValue
    @Override
    public String toString() {
        return HexFormat.of().toHexDigits(value);
    }
}

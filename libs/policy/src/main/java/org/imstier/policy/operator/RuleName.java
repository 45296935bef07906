package org.imstier.policy.operator;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.annotation.JsonValue;
import com.google.common.base.CharMatcher;
import java.util.regex.Pattern;

/** The Charging-Rule-Name of a rule of the operator's (TS 29.212 5.3.6). Its case counts. */
public record RuleName(@JsonValue String value) {
    private static final Pattern FORM = Pattern.compile("[^\\p{C}/~]{1,100}");
    private static final Pattern OF_A_CALL = Pattern.compile("[0-9a-f]{16}-[0-9]+(-[0-9]+)?");

    public RuleName {
        value = CharMatcher.whitespace().trimFrom(value);
        checkArgument(FORM.matcher(value).matches(), "a rule's name has 1 to 100 printable characters, and no / or ~");
        checkArgument(!OF_A_CALL.matcher(value).matches(), "'%s' has the form of the names of calls' rules", value);
    }

    @Override
    public String toString() {
        return value;
    }
}

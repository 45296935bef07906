package org.imstier.service.security;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import java.util.regex.Pattern;

/**
 * Who has sent a request.
 *
 * @param name for a gateway, the name that it has in its REST paths
 */
public record Caller(String name, Role role) {
    private static final Pattern NAME = Pattern.compile("[a-z0-9._-]{1,128}");

    public Caller {
        name = Ascii.toLowerCase(name);
        checkArgument(NAME.matcher(name).matches(), "a caller's name has 1 to 128 letters, digits or ._-");
    }
}

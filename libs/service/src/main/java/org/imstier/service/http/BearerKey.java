package org.imstier.service.http;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;

/** A shared secret that is presented as {@code Authorization: Bearer KEY} (RFC 6750 2.1). */
public record BearerKey(String value) {
    private static final Pattern FORM = Pattern.compile("[A-Za-z0-9._~+/=-]{16,}");

    public BearerKey {
        value = value.strip();
        checkArgument(FORM.matcher(value).matches(), "a key has at least 16 letters, digits or ._~+/=-");
    }

    public void addTo(HttpHeaders headers) {
        headers.setBearerAuth(value);
    }

    /** Compares a presented key with this one, in constant time. */
    public boolean matches(String presented) {
        return MessageDigest.isEqual(presented.getBytes(UTF_8), value.getBytes(UTF_8));
    }

    /** Leaves the secret out. */
    @Override
    public String toString() {
        return "BearerKey";
    }
}

package org.imstier.pcscf.emergency;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * An emergency service (RFC 5031 4.2).
 *
 * @param name such as {@code sos} or {@code sos.police}
 */
public record EmergencyService(String name) {
    private static final String URN = "urn:service:";
    private static final Pattern NAME = Pattern.compile("sos(\\.[a-z0-9.-]{1,200})?");
    private static final Pattern SOS_PARAMETER = Pattern.compile("(?i);sos(?=$|[;?=])[^@]*$");

    public static final EmergencyService ANY = new EmergencyService("sos");

    public EmergencyService {
        checkArgument(
                NAME.matcher(name).matches(), "'%s' is not sos or one of its sub-services, such as sos.police", name);
    }

    /** A sub-service that cannot be read is still a call for help. */
    static Optional<EmergencyService> ofUrn(String uri) {
        if (!uri.regionMatches(true, 0, ANY.urn(), 0, ANY.urn().length())) {
            return Optional.empty();
        }
        String name = Ascii.toLowerCase(uri.substring(URN.length())).replaceFirst("[;?].*", "");
        if (NAME.matcher(name).matches()) {
            return Optional.of(new EmergencyService(name));
        }
        return name.startsWith("sos.") ? Optional.of(ANY) : Optional.empty();
    }

    /** Whether the URI of a contact is that of an emergency registration (TS 24.229 7.2A.13). */
    public static boolean marksContact(String uri) {
        return SOS_PARAMETER.matcher(uri).find();
    }

    public String urn() {
        return URN + name;
    }
}

package org.imstier.pcscf.emergency;

import java.util.List;
import java.util.Optional;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipServer;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings for emergency calls. docs/reference/configuration.md describes each.
 *
 * @param eCscf the preferred first; with none, emergency calls go to the core
 */
public record EmergencySettings(
        @DefaultValue List<EmergencyNumber> numbers,
        @DefaultValue List<SipServer> eCscf,
        @DefaultValue("refuse") Unregistered unregistered) {
    /** What becomes of an emergency call from a UE that is not registered. */
    public enum Unregistered {
        REFUSE,
        ALLOW
    }

    /** Empty unless a UE's request begins an emergency call, or is a message to an emergency service. */
    public Optional<EmergencyService> classify(SipRequest request) {
        if (request.isInDialog() || request.is(Method.REGISTER)) {
            return Optional.empty();
        }
        return EmergencyService.ofUrn(request.uri()).or(() -> {
            if (numbers.isEmpty()) {
                return Optional.empty();
            }
            String dialled = EmergencyNumber.dialledBy(request.uri());
            return numbers.stream()
                    .filter(number -> number.digits().equals(dialled))
                    .findFirst()
                    .map(EmergencyNumber::service);
        });
    }
}

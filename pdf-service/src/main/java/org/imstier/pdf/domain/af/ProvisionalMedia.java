package org.imstier.pdf.domain.af;

import org.imstier.policy.media.ServiceInformation;
import org.jspecify.annotations.Nullable;

/**
 * What an AF has left open until its next final request.
 *
 * @param forked whether the session's media is that of several early dialogs
 * @param offer the media of the AF's last request, if that was preliminary
 */
public record ProvisionalMedia(boolean forked, @Nullable ServiceInformation offer) {
    public static final ProvisionalMedia SETTLED = new ProvisionalMedia(false, null);

    public ProvisionalMedia offering(ServiceInformation preliminary) {
        return new ProvisionalMedia(forked, preliminary);
    }

    /**
     * Completes a request with the values that it omits because the offer gave them (TS 29.214 5.3.16). An offer within
     * a call may have been declined, so there only the components that the request names count.
     */
    public ServiceInformation completing(ServiceInformation update, ServiceInformation authorized) {
        if (offer == null) {
            return update;
        }
        return (authorized.components().isEmpty() ? offer : offer.namedBy(update)).updatedBy(update);
    }
}

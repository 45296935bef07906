package org.imstier.pdf.domain.af;

import java.util.List;
import org.imstier.common.id.FlowId;
import org.imstier.pdf.domain.AccessNetwork;
import org.jspecify.annotations.Nullable;

/**
 * One occurrence of an event that an AF has subscribed to.
 *
 * @param cause why the flows were released, where that changes what the AF is to do
 */
public record AfNotification(
        AfEvent action,
        List<FlowId> flows,
        AccessNetwork access,
        @Nullable TerminationCause cause) {}

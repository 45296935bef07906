package org.imstier.pcscf.trace;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.imstier.common.data.Text;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.SipRequest;
import org.imstier.store.trace.TraceEvent;
import org.imstier.store.trace.Traces;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Notes what the P-CSCF has decided for a UE, in its trace and in the log. */
public final class SipTrace {
    private static final Logger log = LoggerFactory.getLogger(SipTrace.class);

    private final Traces traces;

    public SipTrace(Traces traces) {
        this.traces = traces;
    }

    /** @param identities those that the UE is known to be entitled to */
    public void note(IpAddress ue, Collection<PublicIdentity> identities, String summary, String reason) {
        log.info("{}: {}: {}", ue, Text.printable(summary), Text.printable(reason));
        traces.append(
                Stream.<SubscriberAlias>concat(Stream.of(UeAddress.of(ue)), identities.stream())
                        .toList(),
                TraceEvent.Protocol.SIP,
                summary,
                reason);
    }

    /** For a response that the proxy logs itself. */
    public void refusal(IpAddress ue, SipRequest request, int status, String reason) {
        traces.append(
                List.of(UeAddress.of(ue)),
                TraceEvent.Protocol.SIP,
                request.method() + " of call " + request.callId() + " gets " + status,
                reason);
    }
}

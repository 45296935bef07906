package org.imstier.pcscf.call;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.monitor.Logs;
import org.imstier.pcscf.hop.Core;
import org.imstier.pcscf.trace.SipTrace;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.message.Header;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Status;
import org.imstier.sip.proxy.Target;
import org.imstier.sip.proxy.UserAgentClient;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Ends a call toward both parties, when the P-CSCF is the one that ends it (TS 24.229 5.2.8.1). */
public final class CallReleaser {
    private static final Logger log = LoggerFactory.getLogger(CallReleaser.class);

    private final Core core;
    private final UserAgentClient client;
    private final SipTrace trace;
    private final Scheduler scheduler;
    /** What aborts each INVITE that this process is still waiting on. */
    private final Map<Invite, Consumer<SipRefusal>> ringing = new ConcurrentHashMap<>();

    private record Invite(CallKey key, String uri) {}

    public CallReleaser(Core core, UserAgentClient client, SipTrace trace, Scheduler scheduler) {
        this.core = core;
        this.client = client;
        this.trace = trace;
        this.scheduler = scheduler;
    }

    void startRinging(CallKey key, String uri, Consumer<SipRefusal> abort) {
        ringing.put(new Invite(key, uri), abort);
    }

    void stopRinging(CallKey key, String uri) {
        ringing.remove(new Invite(key, uri));
    }

    /** Carries out the ending of a call whose deadline has come. It does not wait for the parties. */
    void release(CallKey key, Call call) {
        PlannedRelease ending = call.ending();
        DialogState signalling = call.signalling();
        trace.note(
                call.address(),
                List.of(call.identity()),
                "the P-CSCF ends call " + (signalling == null ? key : signalling.callId()),
                ending == null ? "it has shown no sign of life" : ending.reason());
        if (ending == null) {
            return;
        }
        if (call.state() == Call.State.EARLY) {
            call.ringing().stream()
                    .flatMap(uri -> Stream.ofNullable(ringing.get(new Invite(key, uri))))
                    .forEach(abort -> abort.accept(new SipRefusal(ending.cause().status(), ending.reason())));
        } else if (signalling != null
                && ending.cause()
                        != PlannedRelease.Cause.SESSION_EXPIRED) { // There a proxy must not send BYE (RFC 4028 8.3).
            hangUp(signalling, Header.reason(ending.cause().status(), ending.reason()));
        }
    }

    /**
     * Ends a dialog whose 2xx came after its call had ended here, and which would go on without a bearer. We send the
     * ACK, because a proxy that has had our failure response may drop that 2xx (RFC 6026 7.2).
     */
    void releaseLate(DialogState signalling, SipResponse ok) {
        scheduler.after(Authorizer.ACK_PAUSE, () -> {
            client.acknowledge(target(signalling, signalling.caller().other(), signalling.ack(ok)));
            hangUp(signalling, Header.reason(Status.REQUEST_TERMINATED, "the call had ended before it was answered"));
        });
    }

    private void hangUp(DialogState signalling, Header reason) {
        for (Party party : Party.values()) {
            Futures.detach(
                    client.send(target(signalling, party, signalling.byeTo(party, reason))),
                    failure -> Logs.about(signalling.flow().address(), log.atInfo())
                            .log(
                                    "A BYE of call {} got no response: {}",
                                    signalling.callId(),
                                    Futures.describe(failure)));
        }
    }

    private Target target(DialogState signalling, Party party, SipRequest request) {
        return party == Party.UE ? signalling.flow().target(request) : core.target(request);
    }
}

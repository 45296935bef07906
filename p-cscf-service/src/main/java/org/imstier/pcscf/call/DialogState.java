package org.imstier.pcscf.call;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.message.CSeq;
import org.imstier.sip.message.CallId;
import org.imstier.sip.message.Header;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.NameAddress;
import org.imstier.sip.message.SipMessage;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.SipUri;
import org.imstier.sip.transport.LocalEnds;

/**
 * What the P-CSCF needs to speak for either party of a call (TS 24.229 5.2.8.1.2).
 *
 * @param flow where the UE is now, which after a new registration is not where the call began
 */
record DialogState(UeFlow flow, CallId callId, Party caller, Leg callerLeg, Leg calleeLeg) {
    /**
     * One party.
     *
     * @param address its From or To, with the tag
     * @param routeSet the proxies between us and it
     * @param sequence the CSeq of its last request
     */
    record Leg(String address, String target, List<String> routeSet, long sequence) {
        Leg retargetedBy(SipMessage message) {
            return new Leg(address, message.contactUri().orElse(target), routeSet, sequence);
        }
    }

    /** @param invite the INVITE before we have added our Record-Route */
    static DialogState of(SipRequest invite, UeFlow flow, Party caller) {
        Headers headers = invite.headers();
        return new DialogState(
                flow,
                invite.callId(),
                caller,
                new Leg(
                                headers.first("From").orElseThrow(),
                                invite.from().uri(),
                                headers.values("Record-Route"),
                                invite.cseq().number())
                        .retargetedBy(invite),
                new Leg(headers.first("To").orElseThrow(), invite.uri(), List.of(), 0));
    }

    /** Learns the callee's leg. The 2xx's Record-Route has the proxies beyond us, ours, and then the caller's. */
    DialogState answeredBy(SipResponse ok, LocalEnds ends) {
        List<String> recorded = ok.headers().values("Record-Route");
        int end = Math.max(0, recorded.size() - callerLeg.routeSet().size());
        Optional<SipUri> own =
                end == 0 ? Optional.empty() : uriOf(recorded.get(end - 1)).filter(ends::areNamedBy);
        while (end > 0
                && own.isPresent()
                && uriOf(recorded.get(end - 1))
                        .filter(uri -> ends.areNamedBy(uri)
                                && Objects.equals(uri.user(), own.get().user()))
                        .isPresent()) {
            end--;
        }
        Leg callee = new Leg(
                ok.headers().first("To").orElseThrow(),
                calleeLeg.target(),
                Lists.reverse(recorded.subList(0, end)),
                calleeLeg.sequence());
        return with(caller.other(), callee.retargetedBy(ok));
    }

    DialogState afterRequest(SipRequest request, Party sender) {
        Leg leg = leg(sender);
        return with(
                sender,
                new Leg(
                        leg.address(),
                        leg.target(),
                        leg.routeSet(),
                        Math.max(leg.sequence(), request.cseq().number())));
    }

    /** RFC 3261 12.2: a re-INVITE or an UPDATE that succeeds may give both parties a new contact. */
    DialogState refreshedBy(SipRequest request, Party sender, SipResponse ok) {
        return with(sender, leg(sender).retargetedBy(request))
                .with(sender.other(), leg(sender.other()).retargetedBy(ok));
    }

    DialogState movedTo(UeFlow changed) {
        return new DialogState(changed, callId, caller, callerLeg, calleeLeg);
    }

    /** A BYE in the name of the other party. */
    SipRequest byeTo(Party party, Header reason) {
        return requestTo(party, new CSeq(leg(party.other()).sequence() + 1, Method.BYE))
                .mapHeaders(headers -> headers.with(reason));
    }

    /** The ACK of the first INVITE's 2xx, in the name of the caller. */
    SipRequest ack(SipResponse ok) {
        return requestTo(caller.other(), new CSeq(ok.cseq().number(), Method.ACK));
    }

    Leg leg(Party party) {
        return party == caller ? callerLeg : calleeLeg;
    }

    private SipRequest requestTo(Party party, CSeq cseq) {
        Leg to = leg(party);
        return SipRequest.of(to.target(), leg(party.other()).address(), to.address(), callId, cseq)
                .mapHeaders(headers -> headers.replacing("Route", to.routeSet()));
    }

    private DialogState with(Party party, Leg changed) {
        return new DialogState(
                flow, callId, caller, party == caller ? changed : callerLeg, party == caller ? calleeLeg : changed);
    }

    private static Optional<SipUri> uriOf(String route) {
        return NameAddress.tryParse(route).flatMap(NameAddress::sipUri);
    }
}

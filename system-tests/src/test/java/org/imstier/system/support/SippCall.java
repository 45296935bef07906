package org.imstier.system.support;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.sim.LabUe;
import org.imstier.sip.message.Transport;
import org.imstier.sip.transport.TransportAddress;

/**
 * One call between SIPp processes. A test writes every party's steps in the order in which they happen, and each party
 * gets its own as a scenario. SIPp fails on any message that its scenario does not expect.
 */
public final class SippCall {
    private final InetSocketAddress pCscf;
    private final String callId = UUID.randomUUID().toString();
    private final List<SippParty> parties = new ArrayList<>();
    private final List<Runnable> interludes = new ArrayList<>();

    public SippCall(InetSocketAddress pCscf) {
        this.pCscf = pCscf;
    }

    /** A party that is registered already. The first is the caller. */
    public SippParty party(String user, IpAddress address, int port) {
        SippCall registration = new SippCall(pCscf);
        registration.unregistered(user, address, port, "UDP").register(600);
        registration.run();
        return unregistered(user, address, port, "UDP");
    }

    public SippParty party(LabUe ue) {
        return party(ue.station().name(), ue.address(), 5070);
    }

    public SippParty unregistered(String user, IpAddress address, int port, String transport) {
        SippParty party = new SippParty(
                user, new TransportAddress(Transport.valueOf(transport), address, port), callId, interludes::add);
        parties.add(party);
        return party;
    }

    /** INVITE, 200 and ACK. */
    public static void establish(
            SippParty caller, SippParty callee, String offer, String answer, String... headersOf200) {
        caller.invite(callee, offer);
        callee.expect("INVITE").respond("INVITE", 200, answer, headersOf200);
        caller.expect(200).ack(null);
        callee.expect("ACK");
    }

    /** A request within the dialog, and its final response. */
    public static void exchange(
            SippParty from,
            SippParty to,
            String method,
            String requestSdp,
            int status,
            String responseSdp,
            String... headers) {
        from.send(method, requestSdp, headers);
        to.expect(method).respond(method, status, responseSdp, headers);
        from.expect(status);
        if (method.equals("INVITE")) {
            if (status == 200) {
                from.ack(null);
            } else {
                from.ackFailure();
            }
            to.expect("ACK");
        }
    }

    public static void hangUp(SippParty from, SippParty to) {
        exchange(from, to, "BYE", null, 200, null);
    }

    /** Plays the call, and fails unless every party comes to its end. */
    public void run() {
        try {
            for (SippParty party : Lists.reverse(parties)) {
                party.start(pCscf, !party.equals(parties.get(0)));
            }
            interludes.forEach(Runnable::run);
            for (SippParty party : parties) {
                party.awaitSuccess();
            }
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        } finally {
            parties.forEach(SippParty::stop);
        }
    }
}

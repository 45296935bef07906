package org.imstier.system.ipsec;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.sim.Audio;
import org.imstier.system.support.RawPeer;
import org.imstier.system.support.RawSip;

/** Where a party sends, and where it receives. Over IPsec and UDP these are two sockets. */
record SipEnd(RawPeer out, RawPeer in) {
    static SipEnd of(RawPeer both) {
        return new SipEnd(both, both);
    }

    @CanIgnoreReturnValue
    RawSip ask(RawSip request, int status) {
        return in.expectFinal(out.send(request), status);
    }

    /** Answers the next request of that method with 200, and with SDP for an INVITE. */
    @CanIgnoreReturnValue
    RawSip answer(String method, String contact, IpAddress address) {
        RawSip request = in.expect(method);
        RawSip ok = request.response(200).with("Contact", contact);
        out.send(method.equals("INVITE") ? ok.withSdp(Audio.amr(address, 5000).toSdp()) : ok);
        return request;
    }

    /** A request of the caller in the dialog that {@code ok} has made. */
    static RawSip inDialog(String method, int sequence, RawSip invite, RawSip ok) {
        List<String> routes = ok.headers("Record-Route").stream()
                .flatMap(line -> Splitter.on(',').trimResults().splitToStream(line))
                .toList();
        String target = ok.header("Contact").replaceAll("^<|>.*", "");
        return invite.again()
                .replace(invite.firstLine(), method + " " + target + " SIP/2.0")
                .with("To", ok.header("To"))
                .with("CSeq", sequence + " " + method)
                .with("Route", Lists.reverse(routes))
                .withSdp("")
                .with("Content-Type");
    }
}

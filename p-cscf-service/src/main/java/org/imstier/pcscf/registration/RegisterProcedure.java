package org.imstier.pcscf.registration;

import gov.nist.javax.sip.header.Contact;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.time.Clock;
import java.util.List;
import javax.sip.message.Response;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Lists;
import org.imstier.common.id.PublicIdentity;
import org.imstier.sip.message.Contacts;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.proxy.ResponseFilter;

/** Puts the P-CSCF on a REGISTER's path, and records what the core grants before the UE hears of it. */
public final class RegisterProcedure {
    /** RFC 3261 10.2.1.1. */
    private static final int DEFAULT_EXPIRES = 3600;

    private final Registrations registrations;
    private final Clock clock;

    public RegisterProcedure(Registrations registrations, Clock clock) {
        this.registrations = registrations;
        this.clock = clock;
    }

    /** @param path the Path value that leads back to the flow (RFC 3327) */
    public ResponseFilter onRequest(SIPRequest request, UeFlow flow, String path) {
        PublicIdentity addressOfRecord = PublicIdentity.tryParse(
                        request.getTo().getAddress().getURI().toString())
                .orElseThrow(() -> new SipRefusal(Response.BAD_REQUEST, "To is not a sip: or tel: URI"));
        Headers.set(request, "Path", List.of(path));
        for (String header : List.of("Supported", "Require")) {
            if (!Headers.values(request, header).contains("path")) {
                Headers.append(request, header, "path");
            }
        }
        // Without a Contact it only asks what is registered (RFC 3261 10.2.3).
        if (Contacts.of(request).isEmpty()) {
            return ResponseFilter.NONE;
        }
        return response -> response.getStatusCode() / 100 == 2
                ? registrations.record(flow, granted(addressOfRecord, request, response))
                : Futures.done();
    }

    private Binding granted(PublicIdentity addressOfRecord, SIPRequest request, SIPResponse response) {
        List<PublicIdentity> associated = Headers.values(response, "P-Associated-URI").stream()
                .flatMap(value -> PublicIdentity.tryParse(Headers.uriOf(value)).stream())
                .toList();
        int seconds = Contacts.of(request).stream()
                .mapToInt(contact -> grantedSeconds(contact, request, response))
                .max()
                .orElse(0);
        return new Binding(
                addressOfRecord,
                associated.isEmpty() ? List.of(addressOfRecord) : associated,
                Headers.values(response, "Service-Route"),
                clock.instant().plusSeconds(seconds));
    }

    /** The 200 lists every device's contacts, each with its own time (RFC 3261 10.3). Simple cores list none. */
    private static int grantedSeconds(Contact contact, SIPRequest request, SIPResponse response) {
        int asked = Contacts.seconds(contact, request, DEFAULT_EXPIRES);
        if (contact.isWildCard() || asked == 0) {
            return 0;
        }
        return Lists.find(
                        Contacts.of(response),
                        listed -> !listed.isWildCard()
                                && listed.getAddress()
                                        .getURI()
                                        .equals(contact.getAddress().getURI()))
                .map(listed -> Contacts.seconds(listed, response, asked))
                .orElse(Contacts.seconds(response, asked));
    }
}

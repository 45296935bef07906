package org.imstier.master.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.store.pin.LivePdf;

/** The nodes and the messages of the agent's tests. */
final class Fixtures {
    static final Clock CLOCK = Clock.fixed(Instant.parse("2026-01-01T00:00:00Z"), ZoneOffset.UTC);
    static final DiameterIdentity REALM = new DiameterIdentity("ims.test");
    static final DiameterIdentity MASTER = new DiameterIdentity("master.ims.test");
    static final DiameterIdentity AF = new DiameterIdentity("af.ims.test");
    static final DiameterIdentity AGENT = new DiameterIdentity("relay.ims.test");
    static final LivePdf PDF =
            new LivePdf(new DiameterIdentity("pdf.ims.test"), URI.create("http://pdf.invalid"), 3870);

    private Fixtures() {}

    static Origin origin(DiameterIdentity host) {
        return new Origin(host, REALM);
    }

    static DiameterMessage aar(String session, Avp... body) {
        return DiameterMessage.request(Command.RX_AA, new SessionId(session), origin(AF), REALM, Avps.of(body));
    }

    /** From the PDF to the AF. */
    static DiameterMessage rar() {
        return DiameterMessage.request(
                        Command.RX_RE_AUTH, new SessionId("af;1"), origin(PDF.identity()), REALM, Avps.NONE)
                .addressedTo(AF);
    }

    /** The result of an outcome that is there already, whether it is an answer or a refusal. */
    static Result resultOf(CompletableFuture<DiameterMessage> outcome) {
        assertThat(outcome).isDone();
        return outcome.handle((answer, failure) ->
                        failure == null ? answer.result() : ((DiameterException) Futures.cause(failure)).result())
                .join();
    }
}

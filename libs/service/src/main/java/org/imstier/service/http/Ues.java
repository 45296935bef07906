package org.imstier.service.http;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.data.Text;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.PinDirectory;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** Finds the pin of the UE that a REST path names. */
public final class Ues {
    private Ues() {}

    /** Fails with 400 for text that names no UE, and with 404 when nothing holds its pin. */
    public static CompletableFuture<Pin> pinOf(String typed, PinDirectory pins) {
        List<SubscriberAlias> aliases = SubscriberAlias.candidates(typed);
        String quoted = "'" + Text.printable(typed) + "'";
        if (aliases.isEmpty()) {
            return failedFuture(new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, quoted + " is not an IP address, IMSI, MSISDN, or sip: or tel: URI"));
        }
        return pins.find(aliases)
                .thenApply(pin -> pin.orElseThrow(() -> new ResponseStatusException(
                        HttpStatus.NOT_FOUND, "no registration, call or context is known for " + quoted)));
    }
}

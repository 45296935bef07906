package org.imstier.service.http;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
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
        return Futures.attempt(() -> pins.find(aliasesOf(typed)))
                .thenApply(pin -> pin.orElseThrow(() -> unknown(typed)));
    }

    /** @throws ResponseStatusException with 400 for text that names no UE */
    public static List<SubscriberAlias> aliasesOf(String typed) {
        List<SubscriberAlias> aliases = SubscriberAlias.candidates(typed);
        if (aliases.isEmpty()) {
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST,
                    "'" + Text.printable(typed) + "' is not an IP address, IMSI, MSISDN, or sip: or tel: URI");
        }
        return aliases;
    }

    public static ResponseStatusException unknown(String typed) {
        return new ResponseStatusException(
                HttpStatus.NOT_FOUND, "no registration, call or context is known for '" + Text.printable(typed) + "'");
    }
}

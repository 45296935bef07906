package org.imstier.pdf.adapter.redis;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.pdf.application.port.Pins;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.pin.PinRequest;
import org.imstier.store.pin.SubscriberId;
import org.springframework.stereotype.Component;

/** The pin directory that all services share. */
@Component
record RedisPins(PinDirectory directory) implements Pins {
    @Override
    public CompletableFuture<Optional<Pin>> find(Holder holder) {
        return directory.find(holder);
    }

    @Override
    public CompletableFuture<Optional<Pin>> find(SubscriberId subscriber) {
        return directory.find(subscriber);
    }

    @Override
    public CompletableFuture<Optional<PinDirectory.Claim>> claim(PinRequest request) {
        return directory.claim(request);
    }

    @Override
    public CompletableFuture<Pin> claimAnew(PinRequest request) {
        return directory.claimAnew(request);
    }

    @Override
    public CompletableFuture<Void> release(Holder holder) {
        return directory.release(holder);
    }

    @Override
    public CompletableFuture<List<Holder>> sessions() {
        return directory.sessionHolders("");
    }

    @Override
    public CompletableFuture<List<SubscriberAlias>> aliasesOf(Holder holder) {
        return directory.aliasesOf(holder);
    }
}

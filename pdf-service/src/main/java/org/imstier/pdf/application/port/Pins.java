package org.imstier.pdf.application.port;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.pin.PinRequest;
import org.imstier.store.pin.SubscriberId;

/** Which subscriber a session belongs to, and which PDF serves it. The methods are those of {@link PinDirectory}. */
public interface Pins {
    CompletableFuture<Optional<Pin>> find(Holder holder);

    CompletableFuture<Optional<Pin>> find(SubscriberId subscriber);

    CompletableFuture<Optional<PinDirectory.Claim>> claim(PinRequest request);

    CompletableFuture<Pin> claimAnew(PinRequest request);

    CompletableFuture<Void> release(Holder holder);

    /** Every session of the tier. */
    CompletableFuture<List<Holder>> sessions();

    CompletableFuture<List<SubscriberAlias>> aliasesOf(Holder holder);
}

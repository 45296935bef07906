package org.imstier.store.pin;

import com.google.common.collect.Iterables;
import java.util.List;
import java.util.Optional;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.UeAddress;
import org.imstier.store.redis.Operation;

/**
 * What must be true of a pin for a PDF to write its subscriber, and what changes in the pin with that write. Redis
 * checks it in the write itself, so neither the master nor the PDF has to read the pin first.
 */
public sealed interface Fence {
    SubscriberId subscriber();

    /** Returns nothing if the PDF may write. */
    Operation condition(DiameterIdentity pdf);

    /** Follows the write of a request that has succeeded. */
    default Optional<Operation> effect() {
        return Optional.empty();
    }

    /** The PDF serves the pin. */
    record Served(SubscriberId subscriber) implements Fence {
        @Override
        public Operation condition(DiameterIdentity pdf) {
            return Directory.fence("serves", pdf.name(), subscriber.value());
        }
    }

    /** The PDF serves the pin, and the session holds it. */
    record Held(SubscriberId subscriber, Holder session) implements Fence {
        @Override
        public Operation condition(DiameterIdentity pdf) {
            return Directory.fence("serves", pdf.name(), subscriber.value(), session.stored());
        }
    }

    /** As {@link Held}, and the session then releases the pin. */
    record Releasing(SubscriberId subscriber, Holder session) implements Fence {
        @Override
        public Operation condition(DiameterIdentity pdf) {
            return new Held(subscriber, session).condition(pdf);
        }

        @Override
        public Optional<Operation> effect() {
            return Optional.of(Directory.fence("release", session.stored()));
        }
    }

    /**
     * The PDF serves the pin that an AF session's claim would find, and the session then holds it.
     *
     * @param addresses those by which the pin was found
     */
    record Claiming(SubscriberId subscriber, PinRequest claim, List<UeAddress> addresses) implements Fence {
        @Override
        public Operation condition(DiameterIdentity pdf) {
            String session = claim.holder().stored();
            String imsi = Iterables.tryFind(claim.aliases(), Imsi.class::isInstance)
                    .transform(AliasKeys::of)
                    .or("");
            Holder beside = claim.beside();
            return beside == null
                    ? Directory.fence("admits", pdf.name(), subscriber.value(), session, AliasKeys.of(addresses), imsi)
                    : Directory.fence(
                            "admits",
                            pdf.name(),
                            subscriber.value(),
                            session,
                            AliasKeys.of(addresses),
                            imsi,
                            beside.stored());
        }

        @Override
        public Optional<Operation> effect() {
            return Optional.of(Directory.fence(
                    "hold", subscriber.value(), claim.holder().stored(), AliasKeys.of(claim.aliases())));
        }
    }
}

package org.imstier.gtp.extension;

import java.time.Duration;
import java.util.Optional;
import org.imstier.common.data.OctetReader;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Nsapi;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.Identifiers;

/** One subtype of our Private Extension. */
public sealed interface Extension {
    /** Writes the extension's subtype and its data. */
    void write(OctetWriter out);

    /** Empty for a subtype that is not known. */
    static Optional<Extension> read(OctetReader in) {
        return Optional.ofNullable(
                switch (in.u8()) {
                    case WaitTime.SUBTYPE -> new WaitTime(Duration.ofMillis(in.u32()));
                    case GaveUp.SUBTYPE -> new GaveUp();
                    case Grant.SUBTYPE -> new Grant(Duration.ofSeconds(in.u32()), AddressClaim.read(in));
                    case Query.SUBTYPE -> new Query(AddressClaim.read(in));
                    case Withdrawal.SUBTYPE ->
                        new Withdrawal(
                                Identifiers.decodeImsi(in.take(8)),
                                Identifiers.decodeNsapi(in.take(1)),
                                new Teid(in.u32()));
                    case MemoryChange.SUBTYPE -> new MemoryChange(AddressClaim.read(in));
                    default -> null;
                });
    }

    /** How long the sender of a request waits for its response; in an Echo Request, for every later one. */
    record WaitTime(Duration value) implements Extension {
        static final int SUBTYPE = 1;

        @Override
        public void write(OctetWriter out) {
            out.u8(SUBTYPE).u32(value.toMillis());
        }
    }

    /** In a rejection: the time was up, and nothing of the request remains. */
    record GaveUp() implements Extension {
        static final int SUBTYPE = 2;

        @Override
        public void write(OctetWriter out) {
            out.u8(SUBTYPE);
        }
    }

    /** The SGSN may let the UE have the address for so long. Zero takes an earlier grant back. */
    record Grant(Duration lifetime, AddressClaim claim) implements Extension {
        static final int SUBTYPE = 3;

        @Override
        public void write(OctetWriter out) {
            claim.write(out.u8(SUBTYPE).u32(lifetime.toSeconds()));
        }
    }

    /** The SGSN asks for a {@link Grant}. */
    record Query(AddressClaim claim) implements Extension {
        static final int SUBTYPE = 4;

        @Override
        public void write(OctetWriter out) {
            claim.write(out.u8(SUBTYPE));
        }
    }

    /**
     * The SGSN has had no response to a Create, and so has no TEID to send a Delete to.
     *
     * @param data its own data TEID in that request
     */
    record Withdrawal(Imsi imsi, Nsapi nsapi, Teid data) implements Extension {
        static final int SUBTYPE = 5;

        @Override
        public void write(OctetWriter out) {
            out.u8(SUBTYPE).put(Identifiers.encodeImsi(imsi)).u8(nsapi.value()).u32(data.value());
        }
    }

    /** One gateway has changed the stored record of an address that another gateway retains. */
    record MemoryChange(AddressClaim claim) implements Extension {
        static final int SUBTYPE = 6;

        @Override
        public void write(OctetWriter out) {
            claim.write(out.u8(SUBTYPE));
        }
    }
}

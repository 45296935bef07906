package org.imstier.policy.media;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.function.Predicate;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.jspecify.annotations.Nullable;

/**
 * The packets of one flow in one direction. Its ends are named for who they are, because Gq and Gx disagree on which of
 * them is written first.
 *
 * @param protocol the IP protocol number, or null for any
 */
public record FlowDescription(Direction direction, @Nullable Integer protocol, End ue, End remote) {
    public static final int TCP = 6;
    public static final int UDP = 17;

    /**
     * One end of a flow; null matches anything.
     *
     * @param lastPort set if {@code port} is the first of a range, which only an operator's rule can have
     */
    public record End(
            @Nullable IpPrefix address,
            @Nullable Integer port,
            @Nullable Integer lastPort) {
        public static final End ANY = new End(null, null);

        public End(@Nullable IpPrefix address, @Nullable Integer port) {
            this(address, port, null);
        }

        /** Some AFs write the unspecified address, and port 0, for what they do not know. */
        End withWildcards() {
            boolean unknown =
                    address != null && address.length() > 0 && address.address().isUnspecified();
            boolean noPort = port != null && port == 0;
            return unknown || noPort ? new End(unknown ? null : address, noPort ? null : port, lastPort) : this;
        }

        /** @param otherPort null for a packet that has no ports */
        public boolean matches(IpAddress otherAddress, @Nullable Integer otherPort) {
            return (address == null || address.contains(otherAddress))
                    && (port == null
                            || (otherPort != null
                                    && otherPort >= port
                                    && otherPort <= requireNonNullElse(lastPort, port)));
        }
    }

    /**
     * Some AFs write "in" for "out" and "out" for "in". The addresses still say which way the packets go, so a
     * description that has the UE at its remote end alone is turned round.
     */
    FlowDescription orientedBy(Predicate<IpPrefix> isOfTheUe) {
        boolean swapped = remote.address() != null
                && isOfTheUe.test(remote.address())
                && (ue.address() == null || !isOfTheUe.test(ue.address()));
        return swapped
                ? new FlowDescription(
                        direction == Direction.UPLINK ? Direction.DOWNLINK : Direction.UPLINK, protocol, remote, ue)
                : this;
    }

    public FlowDescription withWildcards() {
        return new FlowDescription(direction, protocol, ue.withWildcards(), remote.withWildcards());
    }

    /** No packet has ends of both families, but an offer can have another family than the UE is first known by. */
    public boolean mixesFamilies() {
        IpPrefix own = ue.address();
        IpPrefix other = remote.address();
        return own != null
                && other != null
                && own.address().isV4() != other.address().isV4();
    }

    /** Whether a UE with these addresses can be at its UE end. */
    public boolean fits(List<UeAddress> addresses) {
        IpPrefix named = ue.address();
        if (named == null) {
            return true;
        }
        for (UeAddress own : addresses) {
            if (own.covers(named) || named.contains(own.prefix().address())) {
                return true;
            }
        }
        return false;
    }

    /** Kamailio and operators write protocol "ip" with ports, which RFC 6733 4.3.1 does not let a gateway take. */
    public List<FlowDescription> withProtocols() {
        return protocol == null && (ue.port() != null || remote.port() != null)
                ? List.of(
                        new FlowDescription(direction, UDP, ue, remote),
                        new FlowDescription(direction, TCP, ue, remote))
                : List.of(this);
    }

    public End source() {
        return direction == Direction.UPLINK ? ue : remote;
    }

    public End destination() {
        return direction == Direction.UPLINK ? remote : ue;
    }

    /**
     * Whether packets may be classified by it. Between offer and answer one side's UDP port is unknown: such a
     * description reserves a rate, but as a filter it would capture other traffic.
     */
    public boolean isComplete() {
        return protocol == null || protocol != UDP || destination().port() != null;
    }
}

package org.imstier.policy.sdp;

import static java.util.Objects.requireNonNullElse;

import java.util.EnumSet;
import java.util.Set;
import java.util.function.Predicate;
import org.imstier.common.data.Latest;
import org.imstier.common.net.IpAddress;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.media.RequestedBandwidth;
import org.imstier.policy.media.RtcpBandwidth;
import org.jspecify.annotations.Nullable;

/**
 * One m= line as both sides describe it.
 *
 * @param answer null before the answer, when the offer stands in for what is not known yet
 */
record MediaLine(
        int number,
        Party offerer,
        MediaDescription offer,
        @Nullable MediaDescription answer,
        boolean declined) {

    boolean isTwoWay() {
        return !declined && flows(Direction.UPLINK) && flows(Direction.DOWNLINK);
    }

    MediaComponent toComponent(
            IpAddress ue, boolean everTwoWay, FlowStatus permitted, @Nullable DefaultRates defaults) {
        if (declined) {
            return MediaComponent.removed(number);
        }
        // Only media that has always gone one way reserves one way. Hold and "inactive" just close gates.
        boolean bothWays = everTwoWay || flows(Direction.UPLINK) == flows(Direction.DOWNLINK);
        Set<Direction> directions = EnumSet.allOf(Direction.class);
        directions.removeIf(direction -> !bothWays && !flows(direction));
        return new MediaComponent(
                number,
                type(),
                status(permitted),
                new RequestedBandwidth(rateToward(Party.REMOTE, defaults), rateToward(Party.UE, defaults)),
                rtcpBandwidth(),
                new MediaFlows(this, ue).toSubComponents(directions));
    }

    @Nullable
    MediaDescription of(Party party) {
        return party == offerer ? offer : answer;
    }

    /** Whether RTP and RTCP share a port, which both sides must agree on (RFC 5761 5.1.1). */
    boolean isMultiplexed() {
        return offer.isRtp() && offer.rtcpMux() && answer != null && answer.rtcpMux();
    }

    /** The side that opens a TCP connection, from any port (RFC 4145 4.1). Null until the answer has settled it. */
    @Nullable
    Party connectingParty() {
        if (answer == null || !offer.isTcp()) {
            return null;
        }
        String answered = answer.negotiation().setup();
        return (answered == null ? "passive".equals(offer.negotiation().setup()) : answered.equals("active"))
                ? offerer.other()
                : offerer;
    }

    /** A DTLS handshake and ICE's checks use the media's own ports in both directions, whichever way the media goes. */
    private boolean needsBothWays() {
        return offer.isTcp()
                || offer.isDtls()
                || (answer != null
                        && offer.negotiation().hasIce()
                        && answer.negotiation().hasIce());
    }

    /** Whether packets go in that direction. Those of TCP, DTLS and ICE also go against the media. */
    private boolean flows(Direction direction) {
        Party from = direction == Direction.UPLINK ? Party.UE : Party.REMOTE;
        MediaDescription sender = of(from);
        MediaDescription receiver = of(from.other());
        return needsBothWays() || ((sender == null || sender.sends()) && (receiver == null || receiver.receives()));
    }

    /** A gate cannot tell multiplexed RTCP from its media, and RTCP must pass on hold (TS 29.214 4.4.3). */
    private FlowStatus status(FlowStatus permitted) {
        Predicate<Direction> open = direction -> permitted.enables(direction) && (isMultiplexed() || flows(direction));
        return FlowStatus.enabling(open.test(Direction.UPLINK), open.test(Direction.DOWNLINK));
    }

    private @Nullable Long rateToward(Party party, @Nullable DefaultRates defaults) {
        Long rate = Latest.of(
                defaults == null ? null : defaults.of(type()),
                requireNonNullElse(of(party), offer).rate());
        if (rate == null || !isMultiplexed()) {
            return rate;
        }
        return Math.min(Bitrate.MAX, rate + rtcpBandwidth().rateBeside(rate));
    }

    private RtcpBandwidth rtcpBandwidth() {
        return answer == null ? offer.rtcpBandwidth() : offer.rtcpBandwidth().updatedBy(answer.rtcpBandwidth());
    }

    private MediaType type() {
        return switch (offer.media()) {
            case "audio" -> MediaType.AUDIO;
            case "video" -> MediaType.VIDEO;
            case "data" -> MediaType.DATA;
            case "application" -> MediaType.APPLICATION;
            case "control" -> MediaType.CONTROL;
            case "text" -> MediaType.TEXT;
            case "message" -> MediaType.MESSAGE;
            default -> MediaType.OTHER;
        };
    }
}

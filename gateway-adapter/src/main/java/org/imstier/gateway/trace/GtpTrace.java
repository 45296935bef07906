package org.imstier.gateway.trace;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Octets;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.common.id.UeAddress;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.element.Identifiers;
import org.imstier.gtp.extension.AddressClaim;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.store.trace.Step;
import org.imstier.store.trace.TraceEvent;
import org.imstier.store.trace.TraceName;
import org.imstier.store.trace.Traces;
import org.jspecify.annotations.Nullable;

/** Puts each GTP transaction, and what the gateway does of its own accord, in its UE's trace. */
public record GtpTrace(Traces traces, PdnConnections connections) {
    private static final String SGSN = "SGSN";

    /** @param known the connection that the request was about when it came */
    public void accepted(GtpMessage request, Instant received, @Nullable PdnConnection known, GtpMessage response) {
        PdnConnection connection = known != null ? known : created(request);
        traces.routine(
                received, () -> step(request, connection, describe(request), "").receivedFrom(SGSN));
        traces.routine(() -> step(request, connection, describe(response), "").sentTo(SGSN));
    }

    /** Traces a request and its rejection as one refusal, since the request may have named anybody. */
    public void rejected(GtpMessage request, @Nullable PdnConnection known, Cause cause, String reason) {
        traces.refusal(() -> step(request, known, describe(request) + " gets " + cause, reason)
                .sentTo(SGSN));
    }

    /** Traces a request of the gateway's own, and later its outcome. */
    public void sending(
            PdnConnection connection, GtpMessage request, String reason, CompletableFuture<GtpMessage> outcome) {
        sending(connection, request, reason);
        Futures.detach(
                outcome.thenAccept(response -> {
                    Supplier<Step> step =
                            () -> step(connection, describe(response), "").receivedFrom(SGSN);
                    if (response.cause().isAcceptance()) {
                        traces.routine(step);
                    } else {
                        traces.refusal(step);
                    }
                }),
                failure -> traces.refusal(
                        () -> step(connection, describe(request) + " has failed", Futures.describe(failure))));
    }

    public void sending(PdnConnection connection, GtpMessage request, String reason) {
        traces.routine(() -> step(connection, describe(request), reason).sentTo(SGSN));
    }

    public void note(PdnConnection connection, String summary, String reason) {
        traces.note(step(connection, summary, reason));
    }

    public void note(AddressClaim claim, String summary, String reason) {
        traces.note(Step.of(
                TraceName.of(List.of(claim.imsi(), UeAddress.of(claim.address()))),
                TraceEvent.Protocol.GTP,
                summary,
                reason));
    }

    private @Nullable PdnConnection created(GtpMessage request) {
        return read(request, IeType.IMSI, Identifiers::decodeImsi)
                .flatMap(imsi -> read(request, IeType.NSAPI, Identifiers::decodeNsapi)
                        .flatMap(nsapi -> connections.byContext(imsi, nsapi)))
                .orElse(null);
    }

    private static Step step(PdnConnection connection, String summary, String reason) {
        return Step.of(TraceName.of(aliasesOf(connection).toList()), TraceEvent.Protocol.GTP, summary, reason);
    }

    private static Step step(GtpMessage request, @Nullable PdnConnection connection, String summary, String reason) {
        Stream<SubscriberAlias> ue = connection == null
                ? read(request, IeType.IMSI, Identifiers::decodeImsi).stream().map(SubscriberAlias.class::cast)
                : aliasesOf(connection);
        return Step.of(
                TraceName.of(Stream.concat(ue, read(request, IeType.MSISDN, Identifiers::decodeMsisdn).stream())
                        .toList()),
                TraceEvent.Protocol.GTP,
                summary,
                reason);
    }

    private static Stream<SubscriberAlias> aliasesOf(PdnConnection connection) {
        return Stream.concat(
                Stream.of(connection.imsi()),
                connection.access().addresses().stream().map(UeAddress::of));
    }

    private static String describe(GtpMessage message) {
        return Stream.of(
                        Optional.of(message.type().title()),
                        read(message, IeType.CAUSE, value -> new Cause(value.at(0)).toString()),
                        read(message, IeType.NSAPI, value -> "NSAPI " + Identifiers.decodeNsapi(value)),
                        read(message, IeType.ACCESS_POINT_NAME, value -> "APN " + Identifiers.decodeApn(value)),
                        read(message, IeType.QOS_PROFILE, value -> describe(new QosProfile(value))))
                .flatMap(Optional::stream)
                .collect(Collectors.joining(", "));
    }

    private static String describe(QosProfile qos) {
        return qos.kbps(QosProfile.Rate.MAXIMUM_UPLINK).orElse(0) + "/"
                + qos.kbps(QosProfile.Rate.MAXIMUM_DOWNLINK).orElse(0) + " kbit/s";
    }

    /** Empty for an element that is malformed, which may be why the request was refused. */
    private static <T> Optional<T> read(GtpMessage message, IeType type, Function<Octets, T> decoder) {
        try {
            return Optional.ofNullable(message.elements().optional(type, decoder));
        } catch (GtpException malformed) {
            return Optional.empty();
        }
    }
}

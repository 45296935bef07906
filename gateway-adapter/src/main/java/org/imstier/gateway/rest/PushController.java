package org.imstier.gateway.rest;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Text;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.ApnAddress;
import org.imstier.gateway.push.PushProcedure;
import org.imstier.gateway.push.PushResult;
import org.imstier.gateway.retention.AddressRetention;
import org.imstier.gateway.retention.AddressTakenException;
import org.imstier.gateway.retention.RetainedAddress;
import org.imstier.gtp.extension.AddressClaim;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.imstier.service.http.EventStream;
import org.imstier.service.http.Inputs;
import org.imstier.store.feed.Feed;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.http.codec.ServerSentEvent;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The REST routes for retained addresses and pushes to them, as openapi.yaml describes them. */
@RestController
@RequestMapping("/api/v1")
record PushController(AccessPoints accessPoints, AddressRetention retention, PushProcedure pushes, Feed events) {
    private static final String ADDRESS = "/apns/{apn}/addresses/{address}";
    private static final Duration LONGEST_LIFETIME = Duration.ofDays(366);

    /** What an address is to be kept for. */
    record Body(
            @Nullable String imsi,
            @Nullable String sgsn,
            @Nullable Long lifetimeSeconds) {}

    /** @param servedBy the other gateway that has its context */
    record View(
            Imsi imsi,
            Apn apn,
            IpAddress address,
            IpAddress sgsn,
            Instant until,
            RetainedAddress.Source source,
            @Nullable IpAddress homeAgent,
            @Nullable IpAddress servedBy) {
        static View of(RetainedAddress kept) {
            TunnelEnd visited = kept.visited();
            return new View(
                    kept.claim().imsi(),
                    kept.claim().apn(),
                    kept.address(),
                    kept.sgsn(),
                    kept.until(),
                    kept.source(),
                    kept.homeAgent(),
                    visited == null ? null : visited.address());
        }
    }

    @PutMapping(ADDRESS)
    CompletableFuture<View> retain(
            @PathVariable String apn,
            @PathVariable String address,
            @RequestBody(required = false) byte @Nullable [] json) {
        Body body = Inputs.body(json, Body.class);
        AddressClaim claim = new AddressClaim(
                Inputs.required("imsi", body.imsi(), Imsi::new),
                apnOf(apn),
                Inputs.required("the address", address, PushController::host));
        Duration lifetime = Inputs.required("lifetimeSeconds", body.lifetimeSeconds(), seconds -> {
            checkArgument(
                    seconds > 0 && seconds <= LONGEST_LIFETIME.toSeconds(),
                    "it is 1 to %s",
                    LONGEST_LIFETIME.toSeconds());
            return Duration.ofSeconds(seconds);
        });
        return retention
                .retain(
                        claim,
                        RetainedAddress.Source.REST,
                        Inputs.required("sgsn", body.sgsn(), PushController::host),
                        lifetime,
                        null)
                .thenApply(View::of)
                .exceptionallyCompose(failure -> failedFuture(
                        Futures.cause(failure) instanceof AddressTakenException
                                ? new ResponseStatusException(HttpStatus.CONFLICT, Futures.describe(failure))
                                : failure));
    }

    @GetMapping(ADDRESS)
    View read(@PathVariable String apn, @PathVariable String address) {
        return View.of(require(apn, address));
    }

    @DeleteMapping(ADDRESS)
    @ResponseStatus(HttpStatus.NO_CONTENT)
    CompletableFuture<Void> forget(@PathVariable String apn, @PathVariable String address) {
        return find(apn, address)
                .map(kept -> retention.forget(kept.claim(), any -> true))
                .orElseGet(Futures::done);
    }

    /** Starts a push, and answers when that has ended. */
    @PostMapping(ADDRESS + "/push")
    CompletableFuture<PushResult> push(@PathVariable String apn, @PathVariable String address) {
        return pushes.wake(require(apn, address));
    }

    @GetMapping("/push/events")
    Mono<ResponseEntity<Flux<ServerSentEvent<String>>>> events(
            @RequestHeader(name = EventStream.LAST_EVENT_ID, required = false) @Nullable String lastEventId) {
        return EventStream.of(events, lastEventId);
    }

    private RetainedAddress require(String apn, String address) {
        return find(apn, address)
                .orElseThrow(() -> new ResponseStatusException(
                        HttpStatus.NOT_FOUND, "this gateway does not remember " + Text.printable(address)));
    }

    private Optional<RetainedAddress> find(String apn, String address) {
        return retention.at(ApnAddress.of(apnOf(apn), Inputs.required("the address", address, IpAddress::of)));
    }

    private Apn apnOf(String typed) {
        return accessPoints
                .find(Inputs.required("the APN", typed, Apn::new))
                .orElseThrow(() -> new ResponseStatusException(
                        HttpStatus.NOT_FOUND, "this gateway has no APN " + Text.printable(typed)))
                .apn();
    }

    private static IpAddress host(String typed) {
        IpAddress address = IpAddress.of(typed.strip());
        checkArgument(address.isOfAHost(), "%s is no host's address", address);
        return address;
    }
}

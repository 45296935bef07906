package org.imstier.pdf.rest;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.af.SessionOptions;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.pdf.engine.AfSessions;
import org.imstier.pdf.engine.Subscribers;
import org.imstier.pdf.subscriber.Admission;
import org.imstier.pdf.subscriber.AfRequest;
import org.imstier.pdf.subscriber.AfSession;
import org.imstier.pdf.subscriber.Subscriber;
import org.imstier.pdf.view.SessionView;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.service.api.RestSessions;
import org.imstier.service.api.UeBody;
import org.imstier.service.http.Inputs;
import org.imstier.store.pin.Holder;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** AF sessions for application servers. */
@RestController
@RequestMapping("/api/v1/sessions")
class SessionController {
    private final AfSessions sessions;
    private final Subscribers subscribers;
    private final RestSessions rest;
    private final RestTurns turns;

    /** The body that opens a session. */
    record Opening(
            @Nullable UeBody ue,
            @Nullable String pdfaddr,
            @Nullable Boolean emergency,
            MediaBody.@Nullable Sdp sdp,
            @Nullable List<MediaBody.Component> components) {}

    /** The body that changes one. */
    record Change(MediaBody.@Nullable Sdp sdp, @Nullable List<MediaBody.Component> components) {}

    SessionController(AfSessions sessions, Subscribers subscribers, RestSessions rest, RestTurns turns) {
        this.sessions = sessions;
        this.subscribers = subscribers;
        this.rest = rest;
        this.turns = turns;
    }

    /** A repeat gets the session as it is by now, and changes nothing. */
    @PostMapping
    CompletableFuture<ResponseEntity<SessionView>> create(
            @RequestHeader HttpHeaders headers, @RequestBody byte[] body) {
        SessionId id = RestSessions.newAfSession(headers, body);
        AtomicBoolean repeated = new AtomicBoolean();
        // The rest of the body is read under the claim, so that refusing it also ends the master's reservation.
        return rest.pinOfAf(id, body)
                .thenCompose(pin -> turns.open(pin, () -> open(opening(id, body), repeated::set)))
                .thenApply(subscriber -> ResponseEntity.status(repeated.get() ? HttpStatus.OK : HttpStatus.CREATED)
                        .location(URI.create("/api/v1/sessions/" + id))
                        .body(view(subscriber, id)));
    }

    @GetMapping("/{session}")
    CompletableFuture<SessionView> read(@PathVariable String session) {
        SessionId id = RestSessions.afSession(session);
        return subscribers.read(Holder.afSession(id)).thenApply(subscriber -> view(subscriber, id));
    }

    @PutMapping("/{session}")
    CompletableFuture<SessionView> replace(
            @PathVariable String session, @RequestBody(required = false) byte @Nullable [] body) {
        return change(RestSessions.afSession(session), Inputs.body(body, Change.class), AfRequest.Effect.REPLACES);
    }

    /** SDP always describes all of the media. */
    @PatchMapping("/{session}")
    CompletableFuture<SessionView> update(
            @PathVariable String session, @RequestBody(required = false) byte @Nullable [] body) {
        Change change = Inputs.body(body, Change.class);
        return change(
                RestSessions.afSession(session),
                change,
                change.sdp() == null ? AfRequest.Effect.UPDATES : AfRequest.Effect.REPLACES);
    }

    @DeleteMapping("/{session}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    CompletableFuture<Void> end(@PathVariable String session) {
        SessionId id = RestSessions.afSession(session);
        return turns.close(Holder.afSession(id), () -> sessions.terminate(id, true));
    }

    /** For an operator, and for a session of any interface. */
    @PostMapping("/{session}/abort")
    CompletableFuture<SessionView> abort(@PathVariable String session) {
        SessionId id = RestSessions.afSession(session);
        return sessions.abort(id).thenApply(subscriber -> view(subscriber, id));
    }

    private CompletableFuture<Subscriber> open(AfRequest request, Consumer<Boolean> isRepeat) {
        return sessions.authorize(request.id(), current -> {
            isRepeat.accept(current.isPresent());
            if (current.filter(open -> !Objects.equals(open.terms().fingerprint(), request.fingerprint()))
                    .isPresent()) {
                throw new ResponseStatusException(
                        HttpStatus.CONFLICT,
                        "that Idempotency-Key has opened session " + request.id() + " with another body");
            }
            return current.isPresent() ? Optional.empty() : Optional.of(request);
        });
    }

    private static AfRequest opening(SessionId id, byte[] body) {
        Opening opening = Inputs.body(body, Opening.class);
        UeBody named = Inputs.required("ue", opening.ue(), given -> given);
        UeIdentification ue = named.identification();
        return new AfRequest(
                id,
                AfInterface.GQ,
                null,
                ue,
                MediaBody.read(
                        opening.sdp(), opening.components(), requireNonNull(ue.address()), ServiceInformation.NONE),
                AfRequest.Effect.REPLACES,
                new SessionOptions(
                        named.scope().apn(), requireNonNullElse(opening.emergency(), false), List.of(), null),
                RestSessions.digestOf(body),
                null);
    }

    private CompletableFuture<SessionView> change(SessionId id, Change change, AfRequest.Effect effect) {
        Function<Optional<AfSession>, Optional<AfRequest>> asking = current -> {
            AfSession session = current.orElseThrow(() -> DiameterException.unknownSession(id));
            UeAddress address = Optional.ofNullable(session.address()).orElseThrow(() -> Admission.openedElsewhere(id));
            ServiceInformation media = MediaBody.read(change.sdp(), change.components(), address, session.service());
            return Optional.of(new AfRequest(
                    id,
                    AfInterface.GQ,
                    null,
                    UeIdentification.NONE,
                    media,
                    effect,
                    new SessionOptions(null, false, List.of(), null),
                    null,
                    null));
        };
        return turns.within(Holder.afSession(id), () -> sessions.authorize(id, asking))
                .thenApply(subscriber -> view(subscriber, id));
    }

    private SessionView view(Subscriber subscriber, SessionId id) {
        return SessionView.of(
                subscriber,
                subscriber.afSession(id).orElseThrow(() -> DiameterException.unknownSession(id)),
                subscribers.pdf());
    }
}

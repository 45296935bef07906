package org.imstier.pdf.adapter.rest;

import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.pdf.adapter.diameter.DiameterMapping;
import org.imstier.pdf.adapter.rest.view.SessionView;
import org.imstier.pdf.application.AfSessions;
import org.imstier.pdf.application.Subscribers;
import org.imstier.pdf.application.port.Transition;
import org.imstier.pdf.domain.RefusalException;
import org.imstier.pdf.domain.UeNames;
import org.imstier.pdf.domain.af.AfKind;
import org.imstier.pdf.domain.af.AfRequest;
import org.imstier.pdf.domain.af.AfRequest.Effect;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.procedure.AdmissionControl;
import org.imstier.pdf.domain.session.Subscriber;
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
record SessionController(AfSessions sessions, Subscribers subscribers, RestSessions rest, RestSessionQueue queue) {

    /** The body that opens a session. */
    record Opening(
            @Nullable UeBody ue,
            @Nullable String pdfaddr,
            @Nullable Boolean emergency,
            MediaBody.@Nullable Sdp sdp,
            @Nullable List<MediaBody.Component> components) {}

    /** The body that changes a session. */
    record Change(MediaBody.@Nullable Sdp sdp, @Nullable List<MediaBody.Component> components) {}

    /** Opens a session. A repeat gets the session as it is by now, and changes nothing. */
    @PostMapping
    CompletableFuture<ResponseEntity<SessionView>> create(
            @RequestHeader HttpHeaders headers, @RequestBody byte[] body) {
        SessionId id = RestSessions.newAfSession(headers, body);

        // The rest of the body is read under the claim, so that refusing it also ends the master's reservation.
        return rest.pinOfAf(id, body)
                .thenCompose(pin -> queue.open(pin, () -> open(opening(id, body))))
                .thenApply(stored -> ResponseEntity.status(
                                stored.before().afSession(id).isPresent() ? HttpStatus.OK : HttpStatus.CREATED)
                        .location(URI.create("/api/v1/sessions/" + id))
                        .body(view(stored.after(), id)));
    }

    @GetMapping("/{session}")
    CompletableFuture<SessionView> read(@PathVariable String session) {
        SessionId id = RestSessions.afSession(session);
        return subscribers.read(Holder.afSession(id)).thenApply(subscriber -> view(subscriber, id));
    }

    @PutMapping("/{session}")
    CompletableFuture<SessionView> replace(
            @PathVariable String session, @RequestBody(required = false) byte @Nullable [] body) {
        return change(RestSessions.afSession(session), Inputs.body(body, Change.class), Effect.REPLACES);
    }

    /** Changes the components that the body names. SDP always describes all of the media, and so replaces it. */
    @PatchMapping("/{session}")
    CompletableFuture<SessionView> update(
            @PathVariable String session, @RequestBody(required = false) byte @Nullable [] body) {
        Change change = Inputs.body(body, Change.class);
        return change(RestSessions.afSession(session), change, change.sdp() == null ? Effect.UPDATES : Effect.REPLACES);
    }

    @DeleteMapping("/{session}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    CompletableFuture<Void> end(@PathVariable String session) {
        SessionId id = RestSessions.afSession(session);
        return queue.close(Holder.afSession(id), () -> sessions.terminate(id, Set.of(AfKind.REST), null));
    }

    /** Lets an operator abort a session of any interface. */
    @PostMapping("/{session}/abort")
    CompletableFuture<SessionView> abort(@PathVariable String session) {
        SessionId id = RestSessions.afSession(session);
        return sessions.abort(id).thenApply(subscriber -> view(subscriber, id));
    }

    private CompletableFuture<Transition> open(AfRequest request) {
        return sessions.authorize(request.id(), current -> {
            if (current.filter(open -> !Objects.equals(open.attributes().fingerprint(), request.fingerprint()))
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
        UeNames ue = DiameterMapping.namesOf(named.identification());
        return new AfRequest(
                id,
                AfKind.REST,
                null,
                ue,
                MediaBody.read(
                        opening.sdp(), opening.components(), ue.addresses().get(0), ServiceInformation.NONE),
                Effect.REPLACES,
                new AfRequest.Options(
                        named.scope().apn(), requireNonNullElse(opening.emergency(), false), List.of(), null),
                RestSessions.digestOf(body),
                null);
    }

    private CompletableFuture<SessionView> change(SessionId id, Change change, Effect effect) {
        Function<Optional<AfSession>, Optional<AfRequest>> asking = current -> {
            AfSession session = current.orElseThrow(() -> RefusalException.unknownSession(id));
            UeAddress address =
                    Optional.ofNullable(session.address()).orElseThrow(() -> AdmissionControl.openedElsewhere(id));
            ServiceInformation media = MediaBody.read(change.sdp(), change.components(), address, session.service());
            return Optional.of(new AfRequest(
                    id, AfKind.REST, null, UeNames.NONE, media, effect, AfRequest.Options.NONE, null, null));
        };
        return queue.within(Holder.afSession(id), () -> sessions.authorize(id, asking))
                .thenApply(stored -> view(stored.after(), id));
    }

    private SessionView view(Subscriber subscriber, SessionId id) {
        return SessionView.of(subscriber, subscriber.requireAfSession(id), subscribers.pdf());
    }
}

package org.imstier.pdf.adapter.rest;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.Apn;
import org.imstier.common.id.UeAddress;
import org.imstier.pdf.adapter.rest.view.RuleView;
import org.imstier.pdf.application.GatewaySessions;
import org.imstier.pdf.application.Subscribers;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.file.PolicyFileException;
import org.imstier.policy.file.RuleReader;
import org.imstier.policy.operator.OperatorRule;
import org.imstier.policy.operator.RuleName;
import org.imstier.service.http.Inputs;
import org.imstier.service.http.Ues;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.trace.Step;
import org.imstier.store.trace.TraceEvent;
import org.imstier.store.trace.TraceName;
import org.imstier.store.trace.Traces;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The operator's rules of one UE. */
@RestController
@RequestMapping("/api/v1/ues/{ue}/rules")
record RuleController(PinDirectory pins, Subscribers subscribers, GatewaySessions sessions, Traces traces) {

    /** An item for each rule and gateway session. */
    record RulesView(List<RuleView> rules) {}

    @GetMapping
    CompletableFuture<RulesView> list(@PathVariable String ue, @RequestParam(required = false) @Nullable String apn) {
        Predicate<GatewaySession> chosen = sessionsOf(ue, apn);
        return Ues.pinOf(ue, pins)
                .thenCompose(pin -> subscribers.read(pin.subscriber()))
                .thenApply(subscriber -> new RulesView(RuleView.allOf(subscriber, chosen)));
    }

    @PutMapping("/{name}")
    CompletableFuture<RulesView> put(
            @PathVariable String ue,
            @PathVariable String name,
            @RequestParam(required = false) @Nullable String apn,
            @RequestBody(required = false) byte @Nullable [] body) {
        OperatorRule rule = read(nameOf(name), body);
        Predicate<GatewaySession> chosen = sessionsOf(ue, apn);
        return Ues.pinOf(ue, pins)
                .thenCompose(pin -> sessions.putRule(pin, chosen, rule))
                .thenApply(stored -> noted(stored.after(), chosen, "an operator puts rule " + rule.name()))
                .thenApply(written -> new RulesView(RuleView.allOf(written, chosen).stream()
                        .filter(other -> other.name().equals(rule.name()))
                        .toList()));
    }

    @DeleteMapping("/{name}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    CompletableFuture<Void> delete(
            @PathVariable String ue, @PathVariable String name, @RequestParam(required = false) @Nullable String apn) {
        RuleName rule = nameOf(name);
        Predicate<GatewaySession> chosen = sessionsOf(ue, apn);
        return Ues.pinOf(ue, pins)
                .thenCompose(pin -> sessions.deleteRule(pin, chosen, rule))
                .thenAccept(stored -> noted(stored.after(), chosen, "an operator deletes rule " + rule));
    }

    @CanIgnoreReturnValue
    private Subscriber noted(Subscriber written, Predicate<GatewaySession> chosen, String summary) {
        written.gatewaySessions().stream()
                .filter(chosen)
                .forEach(session -> traces.note(
                        Step.of(TraceName.of(session.ue().aliases()), TraceEvent.Protocol.REST, summary, "")));
        return written;
    }

    /** An address names the one session that has it, and any other name all of the UE's. */
    private static Predicate<GatewaySession> sessionsOf(String ue, @Nullable String apn) {
        Apn onApn = Inputs.optional("apn", apn, Apn::new);
        return Ues.aliasesOf(ue).get(0) instanceof UeAddress address
                ? session -> session.isAt(address, onApn)
                : session -> onApn == null || onApn.equals(session.apn());
    }

    private static RuleName nameOf(String text) {
        return Inputs.required("the name", text, RuleName::new);
    }

    private static OperatorRule read(RuleName name, byte @Nullable [] body) {
        try {
            return RuleReader.read(name, Inputs.body(body, Map.class));
        } catch (PolicyFileException fault) {
            throw Inputs.bad(Futures.describe(fault));
        }
    }
}

package org.imstier.pcscf.pdf;

import com.google.common.collect.Iterables;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.pcscf.trace.SipTrace;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.pin.Steering;

/**
 * Moves a UE's pin where a static rule or the UE's hint wants it. Without either, the pin directory's choice stands.
 *
 * @param rules the first that applies counts
 */
public record PdfSelection(List<StaticRule> rules, List<AllowedPdf> allowed, PinDirectory pins, SipTrace trace) {
    private static final Pattern DUMMY = Pattern.compile("(?i)|dummy|none|-|(.*\\.)?invalid\\.?");

    /** Applies the static rules, at registration and before each call: that brings a pin back to its PDF. */
    public CompletableFuture<Void> applyRules(RegisteredUe ue) {
        return ruleFor(ue)
                .map(rule -> pins.steer(UeAddress.of(ue.address()), rule.pdf()).thenAccept(outcome -> {
                    if (outcome != Steering.ALREADY_THERE) {
                        note(ue, "a static rule names " + rule.pdf(), describe(outcome));
                    }
                }))
                .orElse(Futures.done());
    }

    public boolean hasRuleFor(RegisteredUe ue) {
        return ruleFor(ue).isPresent();
    }

    /** A registration that moves to another address keeps its PDF, unless a gateway session there has one already. */
    public CompletableFuture<Void> follow(IpAddress former, RegisteredUe ue) {
        UeAddress address = UeAddress.of(ue.address());
        if (ruleFor(ue).isPresent() || address.equals(UeAddress.of(former))) {
            return Futures.done();
        }
        return pins.find(List.of(address))
                .thenCombine(
                        pins.find(List.of(UeAddress.of(former))),
                        (current, old) -> current.filter(pin -> pin.count(Holder.Kind.GATEWAY_SESSION) == 0)
                                .flatMap(pin -> old)
                                .map(Pin::pdf))
                .thenCompose(pdf -> pdf.map(
                                live -> pins.steer(address, live.identity()).thenAccept(outcome -> {}))
                        .orElse(Futures.done()));
    }

    /** The allowed PDF that an {@code a=pdfaddr} names. Any other value is traced, and ignored. */
    public Optional<DiameterIdentity> resolve(String hint, RegisteredUe ue) {
        Optional<DiameterIdentity> pdf = allowed.stream()
                .filter(candidate -> candidate.isNamedBy(hint))
                .findFirst()
                .map(AllowedPdf::identity);
        if (pdf.isEmpty()) {
            boolean dummy = DUMMY.matcher(hint).matches()
                    || IpAddress.tryParse(hint).filter(IpAddress::isUnspecified).isPresent();
            note(
                    ue,
                    "a=pdfaddr:" + hint + " is ignored",
                    dummy ? "it is a dummy value" : "it is unknown: it names no allowed PDF");
        }
        return pdf;
    }

    public CompletableFuture<Void> applyHint(DiameterIdentity pdf, RegisteredUe ue) {
        String summary = "a=pdfaddr names " + pdf;
        if (ruleFor(ue).isPresent()) {
            note(ue, summary, "the pin wins: a static rule applies to the UE");
            return applyRules(ue);
        }
        return pins.steer(UeAddress.of(ue.address()), pdf).thenAccept(outcome -> note(ue, summary, describe(outcome)));
    }

    private Optional<StaticRule> ruleFor(RegisteredUe ue) {
        return Optional.ofNullable(Iterables.find(rules, rule -> rule.appliesTo(ue), null));
    }

    private void note(RegisteredUe ue, String summary, String reason) {
        trace.note(ue.address(), ue.identities(), summary, reason);
    }

    private static String describe(Steering outcome) {
        return switch (outcome) {
            case MOVED -> "the pin has moved there";
            case ALREADY_THERE -> "the pin is there already";
            case IN_A_CALL -> "the pin wins: the UE has a call at its present PDF";
            case NOT_LIVE -> "the pin wins: that PDF is not live";
            case NO_PIN -> "the UE has no pin to move";
        };
    }
}

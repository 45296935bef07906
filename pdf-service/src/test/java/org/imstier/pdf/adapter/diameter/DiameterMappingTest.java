package org.imstier.pdf.adapter.diameter;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.diameter.af.AbortCause;
import org.imstier.diameter.af.SpecificAction;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.node.NotSentException;
import org.imstier.pdf.domain.af.AfEvent;
import org.imstier.pdf.domain.af.TerminationCause;
import org.imstier.pdf.domain.procedure.PeerAnswer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiameterMappingTest {
    @ParameterizedTest
    @CsvSource({
        "3002, 0, UNDELIVERED",
        "3004, 0, UNANSWERED",
        "5454, 10415, UNANSWERED",
        "4002, 0, TRY_LATER",
        "5002, 0, UNKNOWN_SESSION",
        "5012, 0, REFUSED",
        "5142, 10415, NO_BEARER"
    })
    void aResultCodeSaysWhatBecameOfARequest(long code, long vendor, PeerAnswer.Status status) {
        assertThat(statusOf(new DiameterException(new Result(code, vendor), "no")))
                .isEqualTo(status);
    }

    @Test
    void onlyARequestThatWasNotSentIsKnownNotToHaveArrived() {
        assertThat(statusOf(new NotSentException("no link"))).isEqualTo(PeerAnswer.Status.UNDELIVERED);
        assertThat(statusOf(new UnavailableException("timed out"))).isEqualTo(PeerAnswer.Status.UNANSWERED);
    }

    @Test
    void diameterHasEveryEventAndCauseOfTheDomainUnderTheSameName() {
        assertThat(AfEvent.values())
                .extracting(Enum::name)
                .containsExactlyInAnyOrderElementsOf(
                        Stream.of(SpecificAction.values()).map(Enum::name).toList());
        assertThat(TerminationCause.values())
                .extracting(Enum::name)
                .isSubsetOf(Stream.of(AbortCause.values()).map(Enum::name).toList());
    }

    private static PeerAnswer.Status statusOf(Throwable failure) {
        return DiameterMapping.answerTo(CompletableFuture.failedFuture(failure), avps -> List.of())
                .join()
                .status();
    }
}

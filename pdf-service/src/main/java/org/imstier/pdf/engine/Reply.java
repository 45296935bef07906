package org.imstier.pdf.engine;

import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.node.NotSentException;
import org.jspecify.annotations.Nullable;

/**
 * What became of a request that the PDF sent.
 *
 * @param result the peer's; null if it gave none
 * @param reached false if the request is known not to have got there
 */
record Reply(@Nullable Result result, Avps avps, boolean reached, String reason) {
    static CompletableFuture<Reply> to(CompletableFuture<Avps> request) {
        return request.handle((answer, failure) -> {
            if (failure == null) {
                return new Reply(Result.SUCCESS, answer, true, "");
            }
            Throwable cause = Futures.cause(failure);
            if (cause instanceof DiameterException refusal) {
                Result result = refusal.result();
                return new Reply(
                        result.isUnavailability() || result.equals(Result.TIMED_OUT_REQUEST) ? null : result,
                        refusal.details(),
                        !result.equals(Result.UNABLE_TO_DELIVER),
                        Futures.describe(cause));
            }
            return new Reply(null, Avps.NONE, !(cause instanceof NotSentException), Futures.describe(cause));
        });
    }

    boolean is(Result wanted) {
        return wanted.equals(result);
    }

    /** Whether the peer has judged the request, so that repeating it would get the same answer. */
    boolean isFinal() {
        return result != null && (result.isSuccess() || result.isPermanentFailure());
    }
}

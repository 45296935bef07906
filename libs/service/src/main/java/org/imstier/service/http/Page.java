package org.imstier.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Strings;
import com.google.common.primitives.Ints;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.web.server.ServerWebExchange;

/**
 * Part of a list.
 *
 * @param next the {@code cursor} that gives the rest; null at the end
 */
public record Page<T>(List<T> items, @Nullable String next) {
    /**
     * Which part is wanted.
     *
     * @param after the key of the last item that the caller has
     */
    public record Request(int limit, @Nullable String after) {
        private static final int DEFAULT_LIMIT = 100;
        private static final int MAX_LIMIT = 1_000;

        /** Reads the query parameters {@code limit} and {@code cursor}. */
        public static Request of(ServerWebExchange exchange) {
            return of(exchange.getRequest().getQueryParams().toSingleValueMap());
        }

        public static Request of(Map<String, String> query) {
            Integer limit = Ints.tryParse(requireNonNullElse(query.get("limit"), Integer.toString(DEFAULT_LIMIT)));
            if (limit == null || limit < 1 || limit > MAX_LIMIT) {
                throw Inputs.bad("limit is a number from 1 to " + MAX_LIMIT);
            }
            String cursor = Strings.emptyToNull(query.get("cursor"));
            return new Request(
                    limit,
                    Inputs.optional(
                            "cursor",
                            cursor,
                            text -> new String(Base64.getUrlDecoder().decode(text), UTF_8)));
        }

        /** The wanted part of a whole list. */
        public <T> Page<T> select(List<T> all, Function<T, String> key) {
            return cut(
                    all.stream()
                            .filter(item -> after == null || key.apply(item).compareTo(after) > 0)
                            .sorted(Comparator.comparing(key))
                            .toList(),
                    key);
        }

        /** @param following the items after the cursor, in order: all of them, or more than the limit */
        public <T> Page<T> cut(List<T> following, Function<T, String> key) {
            if (following.size() <= limit) {
                return new Page<>(following, null);
            }
            byte[] last = key.apply(following.get(limit - 1)).getBytes(UTF_8);
            return new Page<>(
                    following.subList(0, limit),
                    Base64.getUrlEncoder().withoutPadding().encodeToString(last));
        }
    }

    public <R> Page<R> map(Function<T, R> view) {
        return new Page<>(items.stream().map(view).toList(), next);
    }
}

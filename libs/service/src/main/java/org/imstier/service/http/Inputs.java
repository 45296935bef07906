package org.imstier.service.http;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.imstier.common.data.Text;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.buffer.DataBufferLimitException;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.exc.UnrecognizedPropertyException;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.LongNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads what a REST request brings. A fault is a 400 that names the field. */
public final class Inputs {
    /** Refuses unknown fields: a misspelt one would otherwise silently have no effect. */
    private static final JsonMapper STRICT = JsonMapper.builder()
            .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .enable(EnumFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
            .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
            .build();

    private static final int MAX_BODY_OCTETS = 256 * 1024;

    private Inputs() {}

    /** Reads the body of a servlet request, up to the size at which WebFlux refuses one. */
    public static <T> T readBody(InputStream body, Class<T> type) {
        try {
            byte[] json = body.readNBytes(MAX_BODY_OCTETS + 1);
            if (json.length > MAX_BODY_OCTETS) {
                throw new DataBufferLimitException("Exceeded limit on max bytes to buffer : " + MAX_BODY_OCTETS);
            }
            return body(json, type);
        } catch (IOException e) {
            throw bad("the body was cut short");
        }
    }

    /** The body is JSON whatever its Content-Type says, in any encoding of Unicode. */
    public static <T> T body(byte @Nullable [] json, Class<T> type) {
        try {
            T body = json == null || json.length == 0
                    ? null
                    : STRICT.treeToValue(withWholeNumbers(STRICT.readTree(json)), type);
            if (body == null) {
                throw bad("the request needs a JSON object as its body");
            }
            return body;
        } catch (UnrecognizedPropertyException e) {
            throw bad(pathOf(e) + " is not a known field; there are "
                    + e.getKnownPropertyIds().stream()
                            .map(Object::toString)
                            .sorted()
                            .toList());
        } catch (MismatchedInputException e) {
            Class<?> wanted = e.getTargetType();
            String choices = wanted != null && wanted.isEnum()
                    ? "; it is one of " + Arrays.toString(wanted.getEnumConstants())
                    : "";
            throw bad((e.getPath().isEmpty() ? "the body" : pathOf(e)) + " has the wrong type or value" + choices);
        } catch (JacksonException e) {
            throw bad("the body is not valid JSON: " + e.getOriginalMessage());
        }
    }

    public static <I, T> T required(String field, @Nullable I value, Function<I, T> parser) {
        if (value == null) {
            throw bad(field + " is missing");
        }
        try {
            return parser.apply(value);
        } catch (IllegalArgumentException e) {
            throw bad(field + " is wrong: " + e.getMessage());
        }
    }

    public static <I, T> @Nullable T optional(String field, @Nullable I value, Function<I, T> parser) {
        return value == null ? null : required(field, value, parser);
    }

    /** An absent list is an empty one. */
    public static <I, T> List<T> each(String field, @Nullable List<I> values, Function<I, T> parser) {
        return values == null
                ? List.of()
                : values.stream()
                        .map(value -> required("an item of " + field, value, parser))
                        .toList();
    }

    public static ResponseStatusException bad(String reason) {
        return new ResponseStatusException(HttpStatus.BAD_REQUEST, Text.printable(reason));
    }

    private static String pathOf(JacksonException fault) {
        return fault.getPath().stream()
                .map(step ->
                        step.getPropertyName() == null ? "[" + step.getIndex() + "]" : "." + step.getPropertyName())
                .collect(Collectors.joining())
                .replaceFirst("^\\.", "");
    }

    /** Many languages write a computed 128000 as 128000.0. A fraction stays, and is refused. */
    private static JsonNode withWholeNumbers(JsonNode node) {
        if (node instanceof ObjectNode object) {
            List.copyOf(object.propertyNames()).forEach(name -> object.set(name, withWholeNumbers(object.get(name))));
        } else if (node instanceof ArrayNode array) {
            for (int i = 0; i < array.size(); i++) {
                array.set(i, withWholeNumbers(array.get(i)));
            }
        }
        return node.isFloatingPointNumber() && node.canConvertToExactIntegral() && node.canConvertToLong()
                ? LongNode.valueOf(node.longValue())
                : node;
    }
}

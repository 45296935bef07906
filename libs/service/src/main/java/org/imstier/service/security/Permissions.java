package org.imstier.service.security;

import com.google.common.base.Ascii;
import java.util.Optional;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.PathContainer;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;

/** Decides whether a caller may make a request. */
final class Permissions {
    private static final PathPattern API = pattern("/api/v1/**");
    private static final PathPattern METRICS = pattern("/actuator/prometheus");
    private static final PathPattern CALLER = pattern("/api/v1/caller");
    private static final PathPattern DESCRIPTION = pattern("/api/v1/openapi.*");
    private static final PathPattern EXPLANATION = pattern("/api/v1/tokens/explain");
    private static final PathPattern SESSIONS = pattern("/api/v1/sessions");
    private static final PathPattern SESSION = pattern("/api/v1/sessions/{id}");
    private static final PathPattern GATEWAY = pattern("/api/v1/gateways/{name}/**");

    private Permissions() {}

    static boolean allow(Caller caller, HttpMethod method, PathContainer path) {
        boolean reads = method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD);
        // A later hop might resolve dot segments, and so reach another path than the one that was checked.
        boolean hasDotSegment = path.elements().stream()
                .anyMatch(element -> element instanceof PathContainer.PathSegment segment
                        && segment.valueToMatch().matches("\\.\\.?"));
        return !hasDotSegment
                && (DESCRIPTION.matches(path)
                        || CALLER.matches(path)
                        || switch (caller.role()) {
                            case OPERATOR -> true;
                            case METRICS -> METRICS.matches(path);
                            case READ_ONLY ->
                                reads ? API.matches(path) || METRICS.matches(path) : EXPLANATION.matches(path);
                            case AF ->
                                SESSIONS.matches(path)
                                        || variable(SESSION, path)
                                                .filter(id -> id.startsWith(SessionOwner.prefixOf(caller.name())))
                                                .isPresent();
                            case GATEWAY ->
                                variable(GATEWAY, path)
                                        .filter(name -> Ascii.equalsIgnoreCase(name, caller.name()))
                                        .isPresent();
                        });
    }

    private static Optional<String> variable(PathPattern pattern, PathContainer path) {
        return Optional.ofNullable(pattern.matchAndExtract(path))
                .flatMap(match -> match.getUriVariables().values().stream().findFirst());
    }

    private static PathPattern pattern(String text) {
        return PathPatternParser.defaultInstance.parse(text);
    }
}

package org.imstier.service.security;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Enums;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.service.http.BearerKey;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.security.oauth2.jose.jws.SignatureAlgorithm;
import org.springframework.security.oauth2.jwt.BadJwtException;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtAudienceValidator;
import org.springframework.security.oauth2.jwt.JwtClaimNames;
import org.springframework.security.oauth2.jwt.JwtClaimValidator;
import org.springframework.security.oauth2.jwt.JwtIssuerValidator;
import org.springframework.security.oauth2.jwt.JwtValidators;
import org.springframework.security.oauth2.jwt.NimbusReactiveJwtDecoder;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Mono;

/** Finds the caller of a bearer token, which is an API key or a JWT. */
final class BearerTokens {
    private final Map<BearerKey, Caller> keys;
    private final HttpSettings.@Nullable Jwt issuer;
    private final @Nullable ReactiveJwtDecoder decoder;

    BearerTokens(HttpSettings settings) {
        this.keys = settings.callers();
        this.issuer = settings.jwt();
        this.decoder = issuer == null ? null : decoderOf(issuer);
    }

    /** Fails with 401 for a token that is nobody's. */
    Mono<Caller> callerOf(String token) {
        return Mono.justOrEmpty(keys.entrySet().stream()
                        .filter(key -> key.getKey().matches(token))
                        .map(Map.Entry::getValue)
                        .findFirst())
                .switchIfEmpty(Mono.defer(() -> ofJwt(token)));
    }

    private Mono<Caller> ofJwt(String token) {
        if (decoder == null || issuer == null || CharMatcher.is('.').countIn(token) != 2) {
            return Mono.error(new ResponseStatusException(HttpStatus.UNAUTHORIZED, "the key is wrong"));
        }
        String claim = issuer.roleClaim();
        return Mono.defer(() -> decoder.decode(token))
                .map(jwt -> new Caller(requireNonNullElse(jwt.getSubject(), ""), roleIn(jwt, claim)))
                .onErrorMap(failure -> failure instanceof BadJwtException || failure instanceof IllegalArgumentException
                        ? new ResponseStatusException(
                                HttpStatus.UNAUTHORIZED, "the token is refused: " + Futures.describe(failure))
                        : new UnavailableException("the issuer's keys could not be had", failure));
    }

    /** Reads the role claim, which is one role or a list. In a list the first role of ours counts. */
    private static Role roleIn(Jwt jwt, String claim) {
        List<String> given = requireNonNullElse(jwt.getClaimAsStringList(claim), List.of());
        return given.stream()
                .flatMap(name ->
                        Enums.getIfPresent(Role.class, Ascii.toUpperCase(name).replace('-', '_')).toJavaUtil().stream())
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("its claim '" + claim + "' names no role"));
    }

    private static ReactiveJwtDecoder decoderOf(HttpSettings.Jwt issuer) {
        NimbusReactiveJwtDecoder decoder = NimbusReactiveJwtDecoder.withJwkSetUri(
                        issuer.jwkSetUri().toString())
                .jwsAlgorithms(
                        algorithms -> algorithms.addAll(List.of(SignatureAlgorithm.RS256, SignatureAlgorithm.ES256)))
                .build();
        decoder.setJwtValidator(JwtValidators.createDefaultWithValidators(List.of(
                new JwtIssuerValidator(issuer.issuer()),
                new JwtAudienceValidator(issuer.audience()),
                new JwtClaimValidator<Instant>(JwtClaimNames.EXP, Objects::nonNull))));
        return decoder;
    }
}

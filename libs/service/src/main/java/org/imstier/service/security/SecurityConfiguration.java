package org.imstier.service.security;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imstier.common.concurrent.Futures;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.authentication.preauth.PreAuthenticatedAuthenticationToken;
import org.springframework.security.web.server.MatcherSecurityWebFilterChain;
import org.springframework.security.web.server.WebFilterChainProxy;
import org.springframework.security.web.server.authentication.AuthenticationWebFilter;
import org.springframework.security.web.server.authorization.AuthorizationWebFilter;
import org.springframework.security.web.server.firewall.ServerWebExchangeFirewall;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatcher;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Mono;

/** Every request but a health probe needs a bearer token. There are no cookies, and so no sessions and no CSRF. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(HttpSettings.class)
@Import(CallerController.class)
public class SecurityConfiguration {
    private static final Pattern BEARER = Pattern.compile("(?i)bearer +(\\S+) *");
    private static final Pattern HEALTH = Pattern.compile("/actuator/health(/liveness|/readiness)?");

    @Bean
    @Order(Ordered.HIGHEST_PRECEDENCE + 1)
    WebFilter security(HttpSettings settings, ObjectProvider<PublicPaths> others) {
        Predicate<String> isPublic = others.stream()
                .map(paths -> paths.pattern().asMatchPredicate())
                .reduce(HEALTH.asMatchPredicate(), Predicate::or);
        AuthenticationWebFilter authentication = new AuthenticationWebFilter(new Credentials(settings));
        authentication.setServerAuthenticationConverter(SecurityConfiguration::tokenOf);
        authentication.setAuthenticationFailureHandler(
                (call, failure) -> unauthorized(call.getExchange(), Futures.describe(failure)));
        AuthorizationWebFilter authorization = new AuthorizationWebFilter((presented, exchange) -> presented
                .mapNotNull(Authentication::getPrincipal)
                .ofType(Caller.class)
                .switchIfEmpty(
                        Mono.defer(() -> unauthorized(exchange, "send the header 'Authorization: Bearer <api-key>'")))
                .flatMap(caller -> judge(caller, exchange.getRequest())));
        WebFilterChainProxy proxy = new WebFilterChainProxy(new MatcherSecurityWebFilterChain(
                exchange -> isPublic.test(exchange.getRequest().getPath().value())
                        ? ServerWebExchangeMatcher.MatchResult.notMatch()
                        : ServerWebExchangeMatcher.MatchResult.match(),
                List.of(authentication, authorization, new CallerFilter(settings.rate()))));
        // The strict one refuses the semicolons and slashes of session ids and prefixes. Permissions sees paths as
        // routing does.
        proxy.setFirewall(ServerWebExchangeFirewall.INSECURE_NOOP);
        return proxy;
    }

    private static Mono<Authentication> tokenOf(ServerWebExchange exchange) {
        return Mono.justOrEmpty(exchange.getRequest().getHeaders().getFirst(HttpHeaders.AUTHORIZATION))
                .map(BEARER::matcher)
                .filter(Matcher::matches)
                .map(bearer -> new PreAuthenticatedAuthenticationToken("", bearer.group(1)));
    }

    private static Mono<AuthorizationResult> judge(Caller caller, ServerHttpRequest request) {
        return Permissions.allow(caller, request.getMethod(), request.getPath().pathWithinApplication())
                ? Mono.just(new AuthorizationDecision(true))
                : Mono.error(new ResponseStatusException(
                        HttpStatus.FORBIDDEN,
                        caller.name() + " has the role " + caller.role() + ", which does not allow this request"));
    }

    private static <T> Mono<T> unauthorized(ServerWebExchange exchange, String reason) {
        exchange.getResponse().getHeaders().set(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
        return Mono.error(new ResponseStatusException(HttpStatus.UNAUTHORIZED, reason));
    }
}

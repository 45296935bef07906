package org.imstier.master.console;

import java.net.URI;
import java.util.regex.Pattern;
import org.imstier.service.security.PublicPaths;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.CacheControl;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaTypeFactory;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Mono;

/** The console's files are public. All that it shows comes from the REST interface, with the user's own credential. */
@Configuration(proxyBeanMethods = false)
class ConsoleConfiguration {
    /** No inline code and no other origin: text that did become markup could still run and send nothing. */
    private static final String CONTENT_POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; form-action 'none'; frame-ancestors 'none'; base-uri 'none'; require-trusted-types-for 'script'";

    @Bean
    PublicPaths consoleFiles() {
        return new PublicPaths(Pattern.compile("/|/console|/console/([a-z-]+\\.(js|css|svg))?"));
    }

    @Bean
    RouterFunction<ServerResponse> console() {
        return RouterFunctions.route()
                .GET("/", request -> toConsole())
                .GET("/console", request -> toConsole())
                .GET("/console/", request -> file("index.html"))
                .GET("/console/{file:[a-z-]+\\.[a-z]+}", request -> file(request.pathVariable("file")))
                .build();
    }

    /** The redirect is relative, so that it works behind a proxy that adds a prefix. */
    private static Mono<ServerResponse> toConsole() {
        return ServerResponse.temporaryRedirect(URI.create("console/")).build();
    }

    private static Mono<ServerResponse> file(String name) {
        ClassPathResource file = new ClassPathResource("console/" + name);
        return file.exists()
                ? ServerResponse.ok()
                        .contentType(MediaTypeFactory.getMediaType(file).orElseThrow())
                        .cacheControl(CacheControl.noCache())
                        .header("Content-Security-Policy", CONTENT_POLICY)
                        .header("X-Content-Type-Options", "nosniff")
                        .bodyValue(file)
                : Mono.error(new ResponseStatusException(HttpStatus.NOT_FOUND, "the console has no such file"));
    }
}

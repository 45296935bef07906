package org.imstier.service.security;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** Tells a caller who its credential makes it, which is how the console logs in. */
@RestController
class CallerController {
    @GetMapping("/api/v1/caller")
    Mono<Caller> caller() {
        return CallerFilter.current();
    }
}

package org.imstier.service.security;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RestController;

/** Tells a caller who its credential makes it, which is how the console logs in. */
@RestController
class CallerController {
    @GetMapping("/api/v1/caller")
    Caller caller(@RequestAttribute(AccessControl.CALLER) Caller caller) {
        return caller;
    }
}

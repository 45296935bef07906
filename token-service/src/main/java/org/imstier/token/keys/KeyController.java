package org.imstier.token.keys;

import java.util.concurrent.CompletableFuture;
import org.imstier.policy.token.KeyRing;
import org.springframework.http.CacheControl;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Serves the key ring to the PDFs. The master does not route to it. */
@RestController
class KeyController {
    private final KeyStore keys;

    KeyController(KeyStore keys) {
        this.keys = keys;
    }

    @GetMapping("/internal/v1/keys")
    CompletableFuture<ResponseEntity<KeyRing>> keys() {
        return keys.ring()
                .thenApply(ring ->
                        ResponseEntity.ok().cacheControl(CacheControl.noStore()).body(ring));
    }
}

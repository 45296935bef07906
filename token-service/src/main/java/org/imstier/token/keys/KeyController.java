package org.imstier.token.keys;

import java.time.Instant;
import java.util.List;
import org.imstier.policy.token.KeyId;
import org.imstier.policy.token.KeyRing;
import org.jspecify.annotations.Nullable;
import org.springframework.http.CacheControl;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** Serves the key ring to the PDFs, and its ids and times to operators. */
@RestController
record KeyController(KeyStore keys) {

    /** The response about the keys. Its names are a contract: see openapi.yaml. */
    record KeysView(KeyId current, @Nullable Instant rotatedAt, List<StoredRing.Retirement> retiring) {
        static KeysView of(StoredRing ring) {
            return new KeysView(ring.current(), ring.rotatedAt(), ring.retiring());
        }
    }

    /** The secret keys, for the PDFs. The master does not route to this path. */
    @GetMapping("/internal/v1/keys")
    ResponseEntity<KeyRing> secrets() {
        return ResponseEntity.ok().cacheControl(CacheControl.noStore()).body(keys.ring());
    }

    @GetMapping("/api/v1/keys")
    KeysView read() {
        return KeysView.of(keys.current(false));
    }

    @PostMapping("/api/v1/keys/rotate")
    KeysView rotate() {
        return KeysView.of(keys.current(true));
    }
}

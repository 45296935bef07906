package org.imstier.pdf;

import static com.google.common.base.Preconditions.checkArgument;

import java.net.URI;
import java.time.Duration;
import org.imstier.policy.token.TokenForm;
import org.imstier.service.http.BearerKey;
import org.imstier.service.settings.Settings;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * @param url where the master reaches this PDF's REST interface
 * @param tokenForm the layout of the tokens that it issues
 * @param revocationDelay how long a context outlives its last call, where the policy file does not say
 * @param policyFile the operator's policy; without one the built-in values apply
 * @param weight its share of new pins, against the other PDFs' weights
 * @param diameterPort where it takes the peers that a master redirects
 * @param auditInterval how old a session is when its peer is first asked about it, and the pause until the next time
 */
@ConfigurationProperties(prefix = "tier.pdf", ignoreUnknownFields = false)
record PdfSettings(
        URI url,
        @DefaultValue("full") TokenForm tokenForm,
        @DefaultValue("1s") Duration revocationDelay,
        @DefaultValue TokenService tokenService,
        @Nullable String policyFile,
        @DefaultValue("1") int weight,
        @Nullable Integer diameterPort,
        @DefaultValue("1h") Duration auditInterval) {

    /** Where the signing keys come from. */
    record TokenService(
            URI url, BearerKey key, @DefaultValue("5s") Duration timeout) {
        TokenService {
            Settings.require(url, "tier.pdf.token-service.url");
            Settings.require(key, "tier.pdf.token-service.key");
            Settings.requirePositive(timeout, "tier.pdf.token-service.timeout");
        }
    }

    PdfSettings {
        Settings.require(url, "tier.pdf.url");
        checkArgument(!revocationDelay.isNegative(), "tier.pdf.revocation-delay cannot be negative");
        Settings.requirePositive(auditInterval, "tier.pdf.audit-interval");
        checkArgument(weight >= 1, "tier.pdf.weight must be at least 1");
    }
}

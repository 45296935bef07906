package org.imstier.pcscf;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import org.imstier.common.data.TextFiles;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.pem.PemContent;
import org.springframework.boot.ssl.pem.PemSslStore;
import org.springframework.boot.ssl.pem.PemSslStoreBundle;

/**
 * TLS is served when a certificate is given. The files are PEM.
 *
 * @param certificate ours, followed by its chain
 * @param trustedCertificates the issuers of the core's certificates; null for those that the JVM trusts
 */
record TlsSettings(
        @Nullable Path certificate,
        @Nullable Path privateKey,
        @Nullable Path trustedCertificates,
        @DefaultValue("5061") int port,
        @Nullable Integer advertisedPort) {
    private static final String PREFIX = "tier.p-cscf.tls.";

    TlsSettings {
        checkArgument(
                (certificate == null) == (privateKey == null),
                "%scertificate and %sprivate-key must be set together",
                PREFIX,
                PREFIX);
        checkArgument(
                trustedCertificates == null || certificate != null,
                "%strusted-certificates needs %scertificate",
                PREFIX,
                PREFIX);
    }

    boolean isEnabled() {
        return certificate != null;
    }

    @Nullable
    SSLContext toContext() {
        if (certificate == null || privateKey == null) {
            return null;
        }
        List<X509Certificate> chain = read(certificate, "certificate", PemContent::getCertificates);
        PrivateKey key =
                read(privateKey, "private-key", pem -> requireNonNull(pem.getPrivateKey(), "it has no private key"));
        checkArgument(
                belongTogether(key, chain.get(0)),
                "%sprivate-key is not the key of the first certificate in %s",
                PREFIX,
                certificate);
        PemSslStore trusted = trustedCertificates == null
                ? null
                : PemSslStore.of(read(trustedCertificates, "trusted-certificates", PemContent::getCertificates), null);
        return SslBundle.of(new PemSslStoreBundle(PemSslStore.of(chain, key), trusted))
                .createSslContext();
    }

    /** Whether the key is the certificate's. With another, the service would start and fail each handshake. */
    private static boolean belongTogether(PrivateKey key, X509Certificate certificate) {
        String algorithm = switch (key.getAlgorithm()) {
            case "RSA" -> "SHA256withRSA";
            case "EC" -> "SHA256withECDSA";
            default -> key.getAlgorithm();
        };
        try {
            Signature signature = Signature.getInstance(algorithm);
            signature.initSign(key);
            byte[] signed = signature.sign();
            signature.initVerify(certificate.getPublicKey());
            return signature.verify(signed);
        } catch (GeneralSecurityException e) {
            return false;
        }
    }

    private static <T> T read(Path file, String setting, Function<PemContent, T> reader) {
        try {
            return reader.apply(requireNonNull(PemContent.of(TextFiles.read(file))));
        } catch (IOException | RuntimeException e) {
            throw new IllegalArgumentException(
                    PREFIX + setting + ": cannot read " + file.toAbsolutePath() + " as PEM: " + e, e);
        }
    }
}

package org.imstier.system.support;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.pem.PemContent;
import org.springframework.boot.ssl.pem.PemSslStore;
import org.springframework.boot.ssl.pem.PemSslStoreBundle;

/** Self-signed certificates from OpenSSL. Each has its address as a name too, since linphone reads only names. */
public record Certificates(Path certificate, Path key) {
    public static Certificates forAddress(String address) throws IOException, InterruptedException {
        return forNames(address, "IP:" + address, "DNS:" + address);
    }

    /** @param names as subjectAltName has them */
    public static Certificates forNames(String subject, String... names) throws IOException, InterruptedException {
        Certificates made = new Certificates(Lab.WORK.resolve(subject + ".pem"), Lab.WORK.resolve(subject + ".key"));
        try (Child openssl = Child.start(
                Peers.require("openssl", "openssl"),
                "req",
                "-x509",
                "-newkey",
                "rsa:2048",
                "-nodes",
                "-days",
                2,
                "-subj",
                "/CN=" + subject,
                "-addext",
                "subjectAltName=" + String.join(",", names),
                "-out",
                made.certificate,
                "-keyout",
                made.key)) {
            openssl.exitsWith(0);
        }
        return made;
    }

    /** Presents this certificate, and trusts no other. */
    public SSLContext toContext() throws IOException {
        return toBundle().createSslContext();
    }

    public SslBundle toBundle() throws IOException {
        return toBundle(this);
    }

    public SslBundle toBundle(Certificates trusted) throws IOException {
        PemSslStore store = PemSslStore.of(
                PemContent.load(certificate).getCertificates(),
                PemContent.load(key).getPrivateKey());
        return SslBundle.of(new PemSslStoreBundle(
                store, PemSslStore.of(PemContent.load(trusted.certificate).getCertificates(), null)));
    }

    /** The same as a service's settings. */
    public List<String> asBundle(String name) {
        return Stream.of(
                        "keystore.certificate=" + certificate,
                        "keystore.private-key=" + key,
                        "truststore.certificate=" + certificate)
                .map(setting -> "spring.ssl.bundle.pem." + name + "." + setting)
                .toList();
    }
}

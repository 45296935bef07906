package org.imstier.system.support;

import java.io.IOException;
import java.nio.file.Path;
import javax.net.ssl.SSLContext;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.pem.PemContent;
import org.springframework.boot.ssl.pem.PemSslStore;
import org.springframework.boot.ssl.pem.PemSslStoreBundle;

/** Self-signed certificates from OpenSSL. Each has its address as a name too, since linphone reads only names. */
public record Certificates(Path certificate, Path key) {
    public static Certificates forAddress(String address) throws IOException, InterruptedException {
        Certificates made = new Certificates(Lab.WORK.resolve(address + ".pem"), Lab.WORK.resolve(address + ".key"));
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
                "/CN=" + address,
                "-addext",
                "subjectAltName=IP:" + address + ",DNS:" + address,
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
        PemSslStore store = PemSslStore.of(
                PemContent.load(certificate).getCertificates(),
                PemContent.load(key).getPrivateKey());
        return SslBundle.of(new PemSslStoreBundle(store, PemSslStore.of(store.certificates(), null)))
                .createSslContext();
    }
}

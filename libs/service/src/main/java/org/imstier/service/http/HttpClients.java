package org.imstier.service.http;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslManagerBundle;
import reactor.netty.http.Http11SslContextSpec;
import reactor.netty.http.client.HttpClient;
import reactor.netty.tcp.SslProvider.GenericSslContextSpec;

/** Has a service that serves HTTPS verify the services that it calls against the same bundle. */
public record HttpClients(@Nullable SslBundle bundle) {

    /** Reactor Netty checks the host name too, and uses TLS only for an https URL. */
    public HttpClient secure(HttpClient client) {
        if (bundle == null) {
            return client;
        }
        SslManagerBundle managers = bundle.getManagers();
        GenericSslContextSpec<?> context = Http11SslContextSpec.forClient()
                .configure(builder -> builder.keyManager(managers.getKeyManagerFactory())
                        .trustManager(managers.getTrustManagerFactory()));
        return client.secure(provider -> provider.sslContext(context));
    }
}

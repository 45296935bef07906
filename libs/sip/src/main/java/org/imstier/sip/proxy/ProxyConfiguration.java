package org.imstier.sip.proxy;

import java.time.Duration;
import javax.net.ssl.SSLContext;
import org.imstier.sip.transaction.SipTimers;
import org.imstier.sip.transport.LocalEnds;
import org.jspecify.annotations.Nullable;

/**
 * Where a proxy listens, and how long it waits.
 *
 * @param tls our certificate and those that we trust; null if no end uses TLS
 * @param failoverTimeout how long a server may stay silent while there is another to try
 */
public record ProxyConfiguration(
        LocalEnds ends, @Nullable SSLContext tls, SipTimers timers, Duration failoverTimeout) {}

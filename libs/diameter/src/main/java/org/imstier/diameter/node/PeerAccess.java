package org.imstier.diameter.node;

import com.google.common.base.Ascii;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.ssl.SslHandler;
import java.net.InetSocketAddress;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.jspecify.annotations.Nullable;

/**
 * Who may be a node's peer.
 *
 * @param allowed those that may connect to it
 * @param tls null for none. With it, each side shows a certificate for its Origin-Host (RFC 6733 13)
 * @param plain the addresses of the peers that may do without TLS all the same
 */
public record PeerAccess(
        List<AllowedPeer> allowed, @Nullable SSLContext tls, List<IpPrefix> plain) {
    public static final PeerAccess OPEN = new PeerAccess(List.of(AllowedPeer.ANY), null, List.of());

    private static final Integer DNS_NAME = 2;

    /** The first octet of a TLS handshake. That of a Diameter message is 1. */
    private static final int TLS_HANDSHAKE = 22;

    public PeerAccess {
        allowed = List.copyOf(allowed);
        plain = List.copyOf(plain);
    }

    /** Puts TLS in front of a new connection, where it is to have it. */
    void secure(Channel channel, IpAddress remote, boolean inbound) {
        if (tls == null) {
            return;
        }
        if (plain.stream().noneMatch(range -> range.contains(remote))) {
            channel.pipeline().addLast(handler(tls, inbound));
        } else if (inbound) {
            channel.pipeline().addLast(optional(tls));
        }
    }

    /** Why the peer that has named itself on a connection is not believed, if it is not. */
    Optional<String> reasonToRefuse(DiameterIdentity claimed, Channel channel, boolean inbound) {
        IpAddress from = IpAddress.of(((InetSocketAddress) channel.remoteAddress()).getAddress());
        if (inbound && allowed.stream().noneMatch(peer -> peer.includes(claimed, from))) {
            return Optional.of(claimed + " at " + from + " is not among tier.diameter.allowed-peers");
        }
        SslHandler secured = channel.pipeline().get(SslHandler.class);
        return secured == null || isCertified(claimed, secured.engine().getSession())
                ? Optional.empty()
                : Optional.of("the certificate of " + from + " is not for " + claimed);
    }

    private static boolean isCertified(DiameterIdentity claimed, SSLSession session) {
        String wildcard = claimed.name().replaceFirst("^[^.]*", "*");
        try {
            Collection<List<?>> names =
                    ((X509Certificate) session.getPeerCertificates()[0]).getSubjectAlternativeNames();
            return names != null
                    && names.stream()
                            .filter(name -> DNS_NAME.equals(name.get(0)))
                            .map(name -> Ascii.toLowerCase(String.valueOf(name.get(1))))
                            .anyMatch(name -> name.equals(claimed.name()) || name.equals(wildcard));
        } catch (SSLPeerUnverifiedException | CertificateParsingException e) {
            return false;
        }
    }

    private static SslHandler handler(SSLContext tls, boolean inbound) {
        SSLEngine engine = tls.createSSLEngine();
        engine.setUseClientMode(!inbound);
        engine.setNeedClientAuth(inbound);
        return new SslHandler(engine);
    }

    private static ChannelHandler optional(SSLContext tls) {
        return new ByteToMessageDecoder() {
            @Override
            protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
                if (in.getByte(in.readerIndex()) == TLS_HANDSHAKE) {
                    context.pipeline().replace(this, "tls", handler(tls, true));
                } else {
                    context.pipeline().remove(this);
                }
            }
        };
    }
}

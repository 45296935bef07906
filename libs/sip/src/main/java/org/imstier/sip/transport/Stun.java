package org.imstier.sip.transport;

import java.nio.ByteBuffer;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;

/** The keep-alive of a UDP flow (RFC 5626 8): a STUN Binding request, whose answer shows where it came from. */
final class Stun {
    private static final int HEADER_LENGTH = 20;
    private static final int COOKIE_OFFSET = 4;
    private static final int MAGIC_COOKIE = 0x2112A442;
    private static final int BINDING_REQUEST = 0x0001;
    private static final int BINDING_SUCCESS = 0x0101;
    private static final int XOR_MAPPED_ADDRESS = 0x0020;

    private Stun() {}

    static boolean isBindingRequest(byte[] datagram) {
        ByteBuffer header = ByteBuffer.wrap(datagram);
        return datagram.length >= HEADER_LENGTH
                && header.getShort(0) == BINDING_REQUEST
                && header.getInt(COOKIE_OFFSET) == MAGIC_COOKIE;
    }

    /** RFC 5389 15.2: the port is masked by the cookie, and the address by the cookie and the transaction id. */
    static byte[] bindingResponse(byte[] request, TransportAddress source) {
        Octets mask = Octets.copyOf(request).slice(COOKIE_OFFSET, HEADER_LENGTH);
        Octets address = source.address().octets();
        int valueLength = 4 + address.length();
        OctetWriter out = new OctetWriter()
                .u16(BINDING_SUCCESS)
                .u16(4 + valueLength)
                .put(mask)
                .u16(XOR_MAPPED_ADDRESS)
                .u16(valueLength)
                .u16(source.address().isV4() ? 1 : 2)
                .u16(source.port() ^ (MAGIC_COOKIE >>> 16));
        for (int i = 0; i < address.length(); i++) {
            out.u8(address.at(i) ^ mask.at(i));
        }
        return out.toOctets().toByteArray();
    }
}

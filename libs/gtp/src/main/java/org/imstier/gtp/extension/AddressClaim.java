package org.imstier.gtp.extension;

import org.imstier.common.data.OctetReader;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.element.Identifiers;

/** The statement that an address belongs to a UE on an APN. */
public record AddressClaim(Imsi imsi, Apn apn, IpAddress address) {
    private static final int IMSI_LENGTH = 8;

    static AddressClaim read(OctetReader in) {
        Imsi imsi = Identifiers.decodeImsi(in.take(IMSI_LENGTH));
        IpAddress address = new IpAddress(in.take(in.u8()));
        return new AddressClaim(imsi, Identifiers.decodeApn(in.rest()), address);
    }

    void write(OctetWriter out) {
        out.put(Identifiers.encodeImsi(imsi))
                .u8(address.octets().length())
                .put(address.octets())
                .put(Identifiers.encodeApn(apn));
    }

    @Override
    public String toString() {
        return address + " of IMSI " + imsi + " on APN " + apn;
    }
}

package org.imstier.diameter.base;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Octets;
import org.jdiameter.api.AvpDataException;
import org.jdiameter.api.AvpSet;
import org.jdiameter.client.api.IMessage;
import org.jdiameter.client.impl.parser.MessageParser;

/** Turns our immutable messages into octets and back with jdiameter's parser. */
final class JDiameterCodec {
    private static final MessageParser PARSER = new MessageParser();

    private JDiameterCodec() {}

    static long nextEndToEndId() {
        return Integer.toUnsignedLong(PARSER.getNextEndToEndId());
    }

    static Octets encode(DiameterMessage message) {
        Header header = message.header();
        IMessage out = PARSER.createEmptyMessage(header.commandCode(), header.applicationId());
        out.setRequest(header.isRequest());
        out.setProxiable((header.flags() & Header.PROXIABLE) != 0);
        out.setError((header.flags() & Header.ERROR) != 0);
        out.setReTransmitted((header.flags() & Header.RETRANSMITTED) != 0);
        out.setHopByHopIdentifier(header.hopByHop());
        out.setEndToEndIdentifier(header.endToEnd());
        fill(out.getAvps(), message.avps());
        try {
            return Octets.copyOf(PARSER.encodeMessage(out).array());
        } catch (org.jdiameter.client.api.parser.ParseException e) {
            throw new IllegalStateException("a message could not be encoded", e);
        }
    }

    static Octets encode(Avps group) {
        AvpSet out = PARSER.createEmptyMessage(0, 0).getAvps();
        fill(out, group);
        return Octets.copyOf(PARSER.encodeAvpSet(out));
    }

    static Avps decodeBody(Octets message) {
        try {
            return decodeGroup(message.slice(Header.LENGTH, message.length()));
        } catch (IllegalArgumentException e) {
            throw new DiameterException(Result.INVALID_AVP_LENGTH, Futures.describe(e));
        }
    }

    static Avps decodeGroup(Octets data) {
        // jdiameter loops for ever on a last AVP whose padding is missing.
        byte[] padded = Arrays.copyOf(data.toByteArray(), (data.length() + 3) & ~3);
        try {
            List<Avp> avps = new ArrayList<>();
            AvpSet decoded = PARSER.decodeAvpSet(padded);
            for (org.jdiameter.api.Avp avp : decoded) {
                long vendor = avp.getVendorId() & 0xFFFF_FFFFL;
                avps.add(new Avp(avp.getCode(), vendor, avp.isMandatory(), Octets.copyOf(avp.getRaw())));
            }
            return new Avps(avps);
        } catch (IOException | AvpDataException | NegativeArraySizeException e) {
            throw new IllegalArgumentException("the length of an AVP does not fit its place", e);
        }
    }

    private static void fill(AvpSet out, Avps avps) {
        for (Avp avp : avps.all()) {
            out.addAvp(avp.code(), avp.data().toByteArray(), avp.vendor(), avp.mandatory(), false);
        }
    }
}

package org.imstier.gtp.tft;

import java.util.ArrayList;
import java.util.List;
import org.imstier.common.data.Lists;
import org.imstier.common.data.OctetReader;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.id.FlowId;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;

/** An authorization token of a TFT's parameter list, with the flow identifiers that follow it. */
public record TokenParameter(Octets token, List<FlowId> flows) {
    private static final int AUTHORIZATION_TOKEN = 1;
    private static final int FLOW_IDENTIFIER = 2;
    private static final int FLOW_IDENTIFIER_LENGTH = 4;

    public TokenParameter {
        flows = List.copyOf(flows);
    }

    /** Reads a parameter list to its end, and skips the parameters of other kinds. */
    static List<TokenParameter> readAll(OctetReader in) {
        List<TokenParameter> tokens = new ArrayList<>();
        while (in.hasRemaining()) {
            int id = in.u8();
            Octets contents = in.take(in.u8());
            int last = tokens.size() - 1;
            if (id == AUTHORIZATION_TOKEN) {
                if (last >= 0 && tokens.get(last).flows.isEmpty()) {
                    throw semanticError("two tokens follow each other with no flow identifier between them");
                }
                tokens.add(new TokenParameter(contents, List.of()));
            } else if (id == FLOW_IDENTIFIER) {
                if (last < 0) {
                    throw semanticError("a flow identifier comes before any token");
                }
                tokens.set(last, tokens.get(last).withFlow(contents));
            }
        }
        return tokens;
    }

    void write(OctetWriter out) {
        out.u8(AUTHORIZATION_TOKEN).u8(token.length()).put(token);
        for (FlowId flow : flows) {
            out.u8(FLOW_IDENTIFIER)
                    .u8(FLOW_IDENTIFIER_LENGTH)
                    .u16(flow.component())
                    .u16(flow.flow());
        }
    }

    /** Leaves the token out: whoever holds it can present it. */
    @Override
    public String toString() {
        return "TokenParameter" + flows;
    }

    private TokenParameter withFlow(Octets contents) {
        OctetReader in = new OctetReader(
                contents,
                () -> new GtpException(Cause.SYNTACTIC_ERROR_IN_TFT_OPERATION, "a flow identifier is cut short"));
        FlowId flow = new FlowId(in.u16(), in.u16());
        return new TokenParameter(token, Lists.put(flows, flow, id -> id));
    }

    private static GtpException semanticError(String fault) {
        return new GtpException(Cause.SEMANTIC_ERROR_IN_TFT_OPERATION, "in the TFT, " + fault);
    }
}

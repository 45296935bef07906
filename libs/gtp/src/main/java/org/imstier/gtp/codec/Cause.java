package org.imstier.gtp.codec;

/** The Cause IE (TS 29.060 7.7.1). Any value can be received, so this is not an enum. */
public record Cause(int value) {
    /** "MS refuses" as a PDU Notification Reject Request codes it. Responses use {@link #MS_REFUSES}. */
    public static final Cause REQUEST_MS_REFUSES = new Cause(4);

    public static final Cause REQUEST_ACCEPTED = new Cause(128);
    public static final Cause NEW_PDP_TYPE_DUE_TO_NETWORK_PREFERENCE = new Cause(129);
    public static final Cause NEW_PDP_TYPE_DUE_TO_SINGLE_ADDRESS_BEARER = new Cause(130);
    public static final Cause NON_EXISTENT = new Cause(192);
    public static final Cause INVALID_MESSAGE_FORMAT = new Cause(193);
    public static final Cause IMSI_NOT_KNOWN = new Cause(194);
    public static final Cause MS_REFUSES = new Cause(197);
    public static final Cause NO_RESOURCES_AVAILABLE = new Cause(199);
    public static final Cause SERVICE_NOT_SUPPORTED = new Cause(200);
    public static final Cause MANDATORY_IE_INCORRECT = new Cause(201);
    public static final Cause MANDATORY_IE_MISSING = new Cause(202);
    public static final Cause SYSTEM_FAILURE = new Cause(204);
    public static final Cause USER_AUTHENTICATION_FAILED = new Cause(209);
    public static final Cause ALL_DYNAMIC_ADDRESSES_OCCUPIED = new Cause(211);
    public static final Cause UNKNOWN_MANDATORY_EXTENSION_HEADER = new Cause(214);
    public static final Cause SEMANTIC_ERROR_IN_TFT_OPERATION = new Cause(215);
    public static final Cause SYNTACTIC_ERROR_IN_TFT_OPERATION = new Cause(216);
    public static final Cause SEMANTIC_ERROR_IN_PACKET_FILTER = new Cause(217);
    public static final Cause SYNTACTIC_ERROR_IN_PACKET_FILTER = new Cause(218);
    public static final Cause MISSING_OR_UNKNOWN_APN = new Cause(219);
    public static final Cause UNKNOWN_PDP_ADDRESS_OR_TYPE = new Cause(220);
    public static final Cause CONTEXT_WITHOUT_TFT_ALREADY_ACTIVATED = new Cause(221);
    public static final Cause INVALID_CORRELATION_ID = new Cause(225);

    /** The top two bits are 10 in an acceptance. */
    public boolean isAcceptance() {
        return value >> 6 == 0b10;
    }

    @Override
    public String toString() {
        return "cause " + value;
    }
}

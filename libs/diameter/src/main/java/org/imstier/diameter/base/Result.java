package org.imstier.diameter.base;

/**
 * A Result-Code (RFC 6733 7.1), or an Experimental-Result of a vendor.
 *
 * @param vendor 0 for a Result-Code
 */
public record Result(long code, long vendor) {
    public static final Result SUCCESS = base(2001);
    public static final Result COMMAND_UNSUPPORTED = base(3001);
    public static final Result UNABLE_TO_DELIVER = base(3002);
    public static final Result REALM_NOT_SERVED = base(3003);
    public static final Result TOO_BUSY = base(3004);
    public static final Result LOOP_DETECTED = base(3005);
    public static final Result REDIRECT_INDICATION = base(3006);
    public static final Result APPLICATION_UNSUPPORTED = base(3007);
    public static final Result INVALID_HDR_BITS = base(3008);
    public static final Result UNKNOWN_PEER = base(3010);
    public static final Result UNKNOWN_SESSION_ID = base(5002);
    public static final Result AUTHORIZATION_REJECTED = base(5003);
    public static final Result INVALID_AVP_VALUE = base(5004);
    public static final Result MISSING_AVP = base(5005);
    public static final Result UNABLE_TO_COMPLY = base(5012);
    public static final Result INVALID_AVP_LENGTH = base(5014);

    // TS 29.209 6.4
    public static final Result INVALID_SERVICE_INFORMATION = new Result(5061, AvpType.THREE_GPP);
    public static final Result FILTER_RESTRICTIONS = new Result(5062, AvpType.THREE_GPP);
    // TS 29.214 5.5
    public static final Result REQUESTED_SERVICE_NOT_AUTHORIZED = new Result(5063, AvpType.THREE_GPP);
    public static final Result IP_CAN_SESSION_NOT_AVAILABLE = new Result(5065, AvpType.THREE_GPP);

    // TS 29.212 5.5.3
    public static final Result PCC_RULE_EVENT = new Result(5142, AvpType.THREE_GPP);
    public static final Result BEARER_NOT_AUTHORIZED = new Result(5143, AvpType.THREE_GPP);
    public static final Result TIMED_OUT_REQUEST = new Result(5454, AvpType.THREE_GPP);

    /** A PDF's answer to its master when the pin is not as the master has said. The master then looks it up. */
    public static final Result STALE_PIN = new Result(4001, AvpType.OURS);

    private static Result base(long code) {
        return new Result(code, AvpType.IETF);
    }

    static Result read(Avps answer) {
        Avps experimental = answer.optional(BaseAvps.EXPERIMENTAL_RESULT, Avp::group);
        return experimental == null
                ? base(answer.required(BaseAvps.RESULT_CODE, Avp::unsigned32))
                : new Result(
                        experimental.required(BaseAvps.EXPERIMENTAL_RESULT_CODE, Avp::unsigned32),
                        experimental.required(BaseAvps.VENDOR_ID, Avp::unsigned32));
    }

    Avp toAvp() {
        return vendor == AvpType.IETF
                ? BaseAvps.RESULT_CODE.of(code)
                : BaseAvps.EXPERIMENTAL_RESULT.of(
                        Avps.of(BaseAvps.VENDOR_ID.of(vendor), BaseAvps.EXPERIMENTAL_RESULT_CODE.of(code)));
    }

    public boolean isSuccess() {
        return code / 1000 == 2;
    }

    /** Whether the request has failed. One that is only to be sent elsewhere has not. */
    public boolean isRefusal() {
        return !isSuccess() && !equals(REDIRECT_INDICATION) && !equals(STALE_PIN);
    }

    public boolean isProtocolError() {
        return code / 1000 == 3;
    }

    public boolean isPermanentFailure() {
        return code / 1000 == 5;
    }

    /** Whether the request met no server that was able to judge it, so that repeating it may succeed. */
    public boolean isUnavailability() {
        return equals(UNABLE_TO_DELIVER) || equals(TOO_BUSY);
    }

    @Override
    public String toString() {
        return Long.toString(code);
    }
}

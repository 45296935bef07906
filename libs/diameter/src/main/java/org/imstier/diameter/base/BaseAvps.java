package org.imstier.diameter.base;

/** The AVPs of RFC 6733 4.5 that we use. */
public final class BaseAvps {
    public static final AvpType HOST_IP_ADDRESS = AvpType.ietf("Host-IP-Address", 257);
    public static final AvpType AUTH_APPLICATION_ID = AvpType.ietf("Auth-Application-Id", 258);
    public static final AvpType ACCT_APPLICATION_ID = AvpType.ietf("Acct-Application-Id", 259);
    public static final AvpType VENDOR_SPECIFIC_APPLICATION_ID = AvpType.ietf("Vendor-Specific-Application-Id", 260);
    public static final AvpType SESSION_ID = AvpType.ietf("Session-Id", 263);
    public static final AvpType ORIGIN_HOST = AvpType.ietf("Origin-Host", 264);
    public static final AvpType VENDOR_ID = AvpType.ietf("Vendor-Id", 266);
    public static final AvpType RESULT_CODE = AvpType.ietf("Result-Code", 268);
    public static final AvpType PRODUCT_NAME = AvpType.ietf("Product-Name", 269).withoutMBit();
    public static final AvpType ORIGIN_STATE_ID = AvpType.ietf("Origin-State-Id", 278);
    public static final AvpType FAILED_AVP = AvpType.ietf("Failed-AVP", 279);
    public static final AvpType ERROR_MESSAGE =
            AvpType.ietf("Error-Message", 281).withoutMBit();
    public static final AvpType ROUTE_RECORD = AvpType.ietf("Route-Record", 282);
    public static final AvpType DESTINATION_REALM = AvpType.ietf("Destination-Realm", 283);
    public static final AvpType PROXY_INFO = AvpType.ietf("Proxy-Info", 284);
    public static final AvpType RE_AUTH_REQUEST_TYPE = AvpType.ietf("Re-Auth-Request-Type", 285);
    public static final AvpType DESTINATION_HOST = AvpType.ietf("Destination-Host", 293);
    public static final AvpType TERMINATION_CAUSE = AvpType.ietf("Termination-Cause", 295);
    public static final AvpType ORIGIN_REALM = AvpType.ietf("Origin-Realm", 296);
    public static final AvpType EXPERIMENTAL_RESULT = AvpType.ietf("Experimental-Result", 297);
    public static final AvpType EXPERIMENTAL_RESULT_CODE = AvpType.ietf("Experimental-Result-Code", 298);
    public static final AvpType CC_REQUEST_NUMBER = AvpType.ietf("CC-Request-Number", 415);
    public static final AvpType CC_REQUEST_TYPE = AvpType.ietf("CC-Request-Type", 416);

    /** The Termination-Cause of a session that its user ended. */
    public static final int DIAMETER_LOGOUT = 1;

    /** The Re-Auth-Request-Type of every RAR on Gq, Rx and Gx. */
    public static final int AUTHORIZE_ONLY = 0;

    private BaseAvps() {}
}

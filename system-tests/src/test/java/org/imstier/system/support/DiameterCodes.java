package org.imstier.system.support;

/**
 * Diameter's numbers under their names in the specifications. They are written out here, and not taken from
 * libs/diameter, so that a wrong number there fails a test.
 */
public final class DiameterCodes {
    // Vendors
    public static final int VENDOR_3GPP = 10415;
    public static final int OUR_VENDOR = 32473;

    // Applications
    public static final int GQ = 16_777_222;
    public static final int RX = 16_777_236;
    public static final int GX = 16_777_238;

    // Commands, by the names of their requests
    public static final int CER = 257;
    public static final int RAR = 258;
    public static final int AAR = 265;
    public static final int CCR = 272;
    public static final int ASR = 274;
    public static final int STR = 275;
    public static final int DWR = 280;

    // AVPs: the base protocol (RFC 6733 4.5)
    public static final int PROXY_STATE = 33;
    public static final int AUTH_APPLICATION_ID = 258;
    public static final int VENDOR_SPECIFIC_APPLICATION_ID = 260;
    public static final int REDIRECT_HOST_USAGE = 261;
    public static final int SESSION_ID = 263;
    public static final int ORIGIN_HOST = 264;
    public static final int VENDOR_ID = 266;
    public static final int RESULT_CODE = 268;
    public static final int PRODUCT_NAME = 269;
    public static final int ORIGIN_STATE_ID = 278;
    public static final int PROXY_HOST = 280;
    public static final int ERROR_MESSAGE = 281;
    public static final int ROUTE_RECORD = 282;
    public static final int DESTINATION_REALM = 283;
    public static final int PROXY_INFO = 284;
    public static final int REDIRECT_HOST = 292;
    public static final int DESTINATION_HOST = 293;
    public static final int TERMINATION_CAUSE = 295;
    public static final int ORIGIN_REALM = 296;
    public static final int EXPERIMENTAL_RESULT = 297;
    public static final int EXPERIMENTAL_RESULT_CODE = 298;

    // AVPs: network access (RFC 7155)
    public static final int FRAMED_IP_ADDRESS = 8;
    public static final int CALLED_STATION_ID = 30;
    public static final int FRAMED_IPV6_PREFIX = 97;

    // AVPs: credit control (RFC 8506)
    public static final int CC_REQUEST_NUMBER = 415;
    public static final int CC_REQUEST_TYPE = 416;
    public static final int RATING_GROUP = 432;
    public static final int SUBSCRIPTION_ID = 443;
    public static final int SUBSCRIPTION_ID_DATA = 444;
    public static final int SUBSCRIPTION_ID_TYPE = 450;

    // AVPs: Gq and Rx (TS 29.209, TS 29.214)
    public static final int ABORT_CAUSE = 500;
    public static final int AUTHORIZATION_TOKEN = 506;
    public static final int FLOW_DESCRIPTION = 507;
    public static final int FLOW_GROUPING = 508;
    public static final int FLOW_NUMBER = 509;
    public static final int FLOWS = 510;
    public static final int FLOW_STATUS = 511;
    public static final int FLOW_USAGE = 512;
    public static final int SPECIFIC_ACTION = 513;
    public static final int MAX_REQUESTED_BANDWIDTH_DL = 515;
    public static final int MAX_REQUESTED_BANDWIDTH_UL = 516;
    public static final int MEDIA_COMPONENT_DESCRIPTION = 517;
    public static final int MEDIA_COMPONENT_NUMBER = 518;
    public static final int MEDIA_SUB_COMPONENT = 519;
    public static final int MEDIA_TYPE = 520;
    public static final int RR_BANDWIDTH = 521;
    public static final int RS_BANDWIDTH = 522;
    public static final int SIP_FORKING_INDICATION = 523;
    public static final int SERVICE_URN = 525;
    public static final int RX_REQUEST_TYPE = 533;
    public static final int IP_DOMAIN_ID = 537;

    // AVPs: features (TS 29.229)
    public static final int SUPPORTED_FEATURES = 628;
    public static final int FEATURE_LIST_ID = 629;
    public static final int FEATURE_LIST = 630;

    // AVPs: Gx (TS 29.212)
    public static final int CHARGING_RULE_INSTALL = 1001;
    public static final int CHARGING_RULE_REMOVE = 1002;
    public static final int CHARGING_RULE_DEFINITION = 1003;
    public static final int CHARGING_RULE_NAME = 1005;
    public static final int EVENT_TRIGGER = 1006;
    public static final int PRECEDENCE = 1010;
    public static final int TFT_FILTER = 1012;
    public static final int TFT_PACKET_FILTER_INFORMATION = 1013;
    public static final int QOS_INFORMATION = 1016;
    public static final int CHARGING_RULE_REPORT = 1018;
    public static final int PCC_RULE_STATUS = 1019;
    public static final int BEARER_IDENTIFIER = 1020;
    public static final int BEARER_OPERATION = 1021;
    public static final int BEARER_CONTROL_MODE = 1023;
    public static final int NETWORK_REQUEST_SUPPORT = 1024;
    public static final int GUARANTEED_BITRATE_DL = 1025;
    public static final int GUARANTEED_BITRATE_UL = 1026;
    public static final int IP_CAN_TYPE = 1027;
    public static final int QOS_CLASS_IDENTIFIER = 1028;
    public static final int RULE_FAILURE_CODE = 1031;
    public static final int RAT_TYPE = 1032;
    public static final int ALLOCATION_RETENTION_PRIORITY = 1034;
    public static final int APN_AGGREGATE_MAX_BITRATE_DL = 1040;
    public static final int APN_AGGREGATE_MAX_BITRATE_UL = 1041;
    public static final int PRIORITY_LEVEL = 1046;
    public static final int PRE_EMPTION_CAPABILITY = 1047;
    public static final int PRE_EMPTION_VULNERABILITY = 1048;
    public static final int DEFAULT_EPS_BEARER_QOS = 1049;
    public static final int FLOW_INFORMATION = 1058;
    public static final int RESOURCE_ALLOCATION_NOTIFICATION = 1063;
    public static final int FLOW_DIRECTION = 1080;
    public static final int ORIGINATION_TIME_STAMP = 1536;
    public static final int MAXIMUM_WAIT_TIME = 1537;

    // AVPs: our own, under OUR_VENDOR (docs/reference/wire-extensions.md)
    public static final int BINDING_INFORMATION = 1;
    public static final int POLICY_REJECTION_CODE = 3;

    private DiameterCodes() {}
}

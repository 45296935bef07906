package org.imstier.gtp.codec;

/** The information elements that we read or write (TS 29.060 table 37). Others are carried by their number. */
public enum IeType {
    CAUSE(1),
    IMSI(2),
    REORDERING_REQUIRED(8),
    RECOVERY(14),
    SELECTION_MODE(15),
    TEID_DATA_I(16),
    TEID_CONTROL_PLANE(17),
    TEARDOWN_IND(19),
    NSAPI(20),
    CHARGING_ID(127),
    END_USER_ADDRESS(128),
    ACCESS_POINT_NAME(131),
    PROTOCOL_CONFIGURATION_OPTIONS(132),
    GSN_ADDRESS(133),
    MSISDN(134),
    QOS_PROFILE(135),
    TRAFFIC_FLOW_TEMPLATE(137),
    EXTENSION_HEADER_TYPE_LIST(141),
    COMMON_FLAGS(148),
    CORRELATION_ID(183),
    BEARER_CONTROL_MODE(184),
    EVOLVED_ARP(191),
    PRIVATE_EXTENSION(255);

    private final int code;

    IeType(int code) {
        this.code = code;
    }

    public int code() {
        return code;
    }
}

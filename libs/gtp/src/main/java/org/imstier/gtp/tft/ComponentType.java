package org.imstier.gtp.tft;

import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The packet filter components of TS 24.008 table 10.5.162, and ours. They have no length field, so each has its own.
 */
public enum ComponentType {
    IPV4_REMOTE_ADDRESS(0x10, 8),
    IPV4_LOCAL_ADDRESS(0x11, 8),
    IPV6_REMOTE_ADDRESS(0x20, 32),
    IPV6_REMOTE_PREFIX(0x21, 17),
    IPV6_LOCAL_PREFIX(0x23, 17),
    PROTOCOL(0x30, 1),
    /** The address of a member of a common context: see docs/reference/wire-extensions.md. */
    MEMBER_ADDRESS(0x31, 16),
    LOCAL_PORT(0x40, 2),
    LOCAL_PORT_RANGE(0x41, 4),
    REMOTE_PORT(0x50, 2),
    REMOTE_PORT_RANGE(0x51, 4),
    SECURITY_PARAMETER_INDEX(0x60, 4),
    TYPE_OF_SERVICE(0x70, 2),
    FLOW_LABEL(0x80, 3),
    DESTINATION_MAC(0x81, 6),
    SOURCE_MAC(0x82, 6),
    C_TAG_VID(0x83, 2),
    S_TAG_VID(0x84, 2),
    C_TAG_PRIORITY(0x85, 1),
    S_TAG_PRIORITY(0x86, 1),
    ETHERTYPE(0x87, 2);

    private static final Map<Integer, ComponentType> BY_CODE = Maps.uniqueIndex(List.of(values()), ComponentType::code);

    private final int code;
    private final int length;

    ComponentType(int code, int length) {
        this.code = code;
        this.length = length;
    }

    /** @throws GtpException for an unknown one, which cannot be skipped */
    static ComponentType of(int code) {
        return Optional.ofNullable(BY_CODE.get(code))
                .orElseThrow(() -> PacketFilter.syntaxError("component " + code + " is unknown"));
    }

    public int code() {
        return code;
    }

    int length() {
        return length;
    }
}

package org.imstier.diameter.gx;

import org.imstier.diameter.base.AvpType;

/** The AVPs of Gx, and our own. Ours never have the M bit, so a standard peer ignores them. */
final class GxAvps {
    /** The enterprise number that RFC 5612 reserves for documentation. */
    static final long PRIVATE_VENDOR = 32473;

    static final AvpType NSAPI = AvpType.threeGpp("3GPP-NSAPI", 10).withoutMBit();
    static final AvpType CHARGING_RULE_INSTALL = AvpType.threeGpp("Charging-Rule-Install", 1001);
    static final AvpType CHARGING_RULE_REMOVE = AvpType.threeGpp("Charging-Rule-Remove", 1002);
    static final AvpType CHARGING_RULE_DEFINITION = AvpType.threeGpp("Charging-Rule-Definition", 1003);
    static final AvpType CHARGING_RULE_NAME = AvpType.threeGpp("Charging-Rule-Name", 1005);
    static final AvpType EVENT_TRIGGER = AvpType.threeGpp("Event-Trigger", 1006);
    static final AvpType PRECEDENCE = AvpType.threeGpp("Precedence", 1010);
    static final AvpType TFT_FILTER = AvpType.threeGpp("TFT-Filter", 1012);
    static final AvpType TFT_PACKET_FILTER_INFORMATION = AvpType.threeGpp("TFT-Packet-Filter-Information", 1013);
    static final AvpType QOS_INFORMATION = AvpType.threeGpp("QoS-Information", 1016);
    static final AvpType CHARGING_RULE_REPORT = AvpType.threeGpp("Charging-Rule-Report", 1018);
    static final AvpType PCC_RULE_STATUS = AvpType.threeGpp("PCC-Rule-Status", 1019);
    static final AvpType BEARER_IDENTIFIER = AvpType.threeGpp("Bearer-Identifier", 1020);
    static final AvpType BEARER_OPERATION = AvpType.threeGpp("Bearer-Operation", 1021);
    static final AvpType BEARER_CONTROL_MODE = AvpType.threeGpp("Bearer-Control-Mode", 1023);
    static final AvpType NETWORK_REQUEST_SUPPORT = AvpType.threeGpp("Network-Request-Support", 1024);
    static final AvpType RULE_FAILURE_CODE = AvpType.threeGpp("Rule-Failure-Code", 1031);
    static final AvpType FLOW_INFORMATION =
            AvpType.threeGpp("Flow-Information", 1058).withoutMBit();
    static final AvpType RESOURCE_ALLOCATION_NOTIFICATION =
            AvpType.threeGpp("Resource-Allocation-Notification", 1063).withoutMBit();
    static final AvpType FLOW_DIRECTION =
            AvpType.threeGpp("Flow-Direction", 1080).withoutMBit();

    static final AvpType BINDING_INFORMATION = new AvpType("Binding-Information", 1, PRIVATE_VENDOR, false);
    static final AvpType BINDING_MODE = new AvpType("Binding-Mode", 2, PRIVATE_VENDOR, false);
    static final AvpType POLICY_REJECTION_CODE = new AvpType("Policy-Rejection-Code", 3, PRIVATE_VENDOR, false);
    static final AvpType BEARER_DECISION = new AvpType("Bearer-Decision", 4, PRIVATE_VENDOR, false);
    static final AvpType DECISION_VERSION = new AvpType("Decision-Version", 5, PRIVATE_VENDOR, false);
    static final AvpType DECISION_ACTION = new AvpType("Decision-Action", 6, PRIVATE_VENDOR, false);

    private GxAvps() {}
}

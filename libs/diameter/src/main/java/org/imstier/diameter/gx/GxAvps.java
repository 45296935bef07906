package org.imstier.diameter.gx;

import org.imstier.diameter.base.AvpType;

/** The AVPs of Gx, and our own. */
final class GxAvps {

    static final AvpType NSAPI = AvpType.threeGpp("3GPP-NSAPI", 10).withoutMBit();
    static final AvpType RATING_GROUP = AvpType.ietf("Rating-Group", 432);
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

    static final AvpType BINDING_INFORMATION = AvpType.ours("Binding-Information", 1);
    static final AvpType BINDING_MODE = AvpType.ours("Binding-Mode", 2);
    static final AvpType POLICY_REJECTION_CODE = AvpType.ours("Policy-Rejection-Code", 3);
    static final AvpType BEARER_DECISION = AvpType.ours("Bearer-Decision", 4);
    static final AvpType DECISION_VERSION = AvpType.ours("Decision-Version", 5);
    static final AvpType DECISION_ACTION = AvpType.ours("Decision-Action", 6);

    static final AvpType GROUP_CONTEXT = AvpType.ours("Group-Context", 8);
    static final AvpType GROUP_ID = AvpType.ours("Group-Id", 9);
    static final AvpType MEMBER_SESSION = AvpType.ours("Member-Session", 10);
    static final AvpType GATEWAY_PROFILE = AvpType.ours("Gateway-Profile", 11);

    private GxAvps() {}
}

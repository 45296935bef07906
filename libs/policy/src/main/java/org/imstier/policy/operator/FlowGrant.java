package org.imstier.policy.operator;

import org.imstier.common.id.FlowId;
import org.imstier.policy.decision.AuthorizedQos;

/** The QoS that the operator's policy gave a flow when its session last asked. */
public record FlowGrant(FlowId flow, AuthorizedQos qos) {}

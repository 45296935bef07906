package org.imstier.pdf.domain.af;

/** The events that an AF can subscribe to (TS 29.214 4.4.6). Their names are stored. */
public enum AfEvent {
    SERVICE_INFORMATION_REQUEST,
    LOSS_OF_BEARER,
    RECOVERY_OF_BEARER,
    RELEASE_OF_BEARER,
    ESTABLISHMENT_OF_BEARER,
    IP_CAN_CHANGE,
    SUCCESSFUL_RESOURCES_ALLOCATION,
    FAILED_RESOURCES_ALLOCATION
}

/**
 * Follows each call's offers and answers, and keeps its AF session in step (TS 24.229 5.2.7).
 *
 * <pre>
 * request ---- CallProcedures, InitialInvite --------+         read the Call
 * response --- InviteResponses, SessionModification -+- Calls: apply the event
 * ASR, RAR --- CallEvents ---------------------------+         Authorizer -- PolicyClient: AAR, STR
 * deadline --- (CallReleaser sends the BYEs) --------+         compare-and-set
 * </pre>
 *
 * All of it runs on the event loop, and a mailbox for each {@code CallKey} runs one event of a call at a time. A SIP
 * message is held until its event is stored.
 */
@NullMarked
package org.imstier.pcscf.call;

import org.jspecify.annotations.NullMarked;

/**
 * Tells the core from the UEs, and routes each one's requests to the other (TS 24.229 5.2.6).
 *
 * <pre>
 * RequestRouter --+-- UeRequests --+-- REGISTER: SecurityAgreement -- RegisterProcedure
 *                 |                +-- RegistrationLookup --+-- DialogRouter -- CallProcedures
 *                 +-- CoreRequests -------------------------+
 * </pre>
 *
 * {@code TrustBoundary} cleans each request and response. The proxy calls in on the event loop, with one message of a
 * Call-ID at a time, and gets a future of the target and a filter for the responses.
 */
@NullMarked
package org.imstier.pcscf.routing;

import org.jspecify.annotations.NullMarked;

/**
 * Takes each session to its UE's pin. The masters do so, and a PDF for the peers that come to it directly.
 *
 * <pre>
 * request → SessionRouter → SessionPins (claim or find) → Delivery → PDF
 *   if the PDF is gone: PdfFailover retries; PendingTerminations stores an STR or CCR-T
 * </pre>
 *
 * It runs on the signalling event loop. One session's requests are served in order, and one at a time.
 */
@NullMarked
package org.imstier.service.routing;

import org.jspecify.annotations.NullMarked;

/**
 * The GGSN adapter: it asks the PDF about each PDP context, and enforces the decisions on packets.
 *
 * <pre>
 * SGSN -- GTP-C -- control ---- policy -- Gx -- master PDF
 *                     | writes
 *                  context (memory, backed by Redis)      retention, push: UEs without a context
 *                     | reads
 * SGSN -- GTP-U -- userplane -- TUN device
 * </pre>
 *
 * GTP-C, Diameter, Redis and timers share one event loop. The GTP-U socket and each TUN device have a thread.
 */
@NullMarked
package org.imstier.gateway;

import org.jspecify.annotations.NullMarked;

/**
 * A Diameter node. jdiameter runs each peer's state machine, and application messages bypass it.
 *
 * <pre>
 * TCP -- PeerChannel --+-- CER, DWR, DPR -- NettyConnection -- jdiameter
 *                      +-- all others ----- Link --+-- requests: RequestHandler
 *                                                  +-- answers: the future of DiameterNode.send
 * </pre>
 *
 * Channels, links and the handler run on the event loop. jdiameter has its own threads. Any thread may send.
 */
@NullMarked
package org.imstier.diameter.node;

import org.jspecify.annotations.NullMarked;

/**
 * The master PDF: sends each request to the PDF that its UE is pinned to, and keeps nothing that only it knows.
 *
 * <pre>
 * Diameter → agent → PDF                     on the signalling event loop
 * HTTP     → rest  → PDF or token-service    on Reactor Netty's threads
 * </pre>
 *
 * Neither path may block.
 */
@NullMarked
package org.imstier.master;

import org.jspecify.annotations.NullMarked;

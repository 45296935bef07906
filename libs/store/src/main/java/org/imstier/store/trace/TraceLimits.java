package org.imstier.store.trace;

import java.time.Duration;

/**
 * What bounds the memory that traces take. Anyone can have a request refused, from any address.
 *
 * @param retention how long a subscriber's events are kept after its latest
 * @param events how many are kept for one address
 * @param rate how many routine events a node stores in a second, and how many others
 */
public record TraceLimits(Duration retention, int events, int rate) {}

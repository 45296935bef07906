/**
 * IMS AKA with IPsec (TS 33.203 7). {@code IpsecAgreement} makes a set of security associations from a REGISTER and its
 * challenge, {@code SecurityAssociations} keeps the sets in Redis, and {@code EspTransport} carries SIP over them. All
 * of it runs on the event loop.
 */
@NullMarked
package org.imstier.pcscf.ipsec;

import org.jspecify.annotations.NullMarked;

/** The REST routes for application servers, gateways without Diameter, and operators. */
@NullMarked
package org.imstier.pdf.adapter.rest;

import org.jspecify.annotations.NullMarked;

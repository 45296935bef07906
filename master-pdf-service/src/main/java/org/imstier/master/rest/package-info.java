/** The REST front door, on Spring Cloud Gateway. */
@NullMarked
package org.imstier.master.rest;

import org.jspecify.annotations.NullMarked;

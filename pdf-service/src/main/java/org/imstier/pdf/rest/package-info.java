/** What the REST interface shows of a UE. */
@NullMarked
package org.imstier.pdf.rest;

import org.jspecify.annotations.NullMarked;

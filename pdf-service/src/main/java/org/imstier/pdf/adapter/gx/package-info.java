/**
 * Gx (TS 29.212): {@link org.imstier.pdf.adapter.gx.GxServer} takes CCRs, and
 * {@link org.imstier.pdf.adapter.gx.GxNotifier} sends RARs.
 */
@NullMarked
package org.imstier.pdf.adapter.gx;

import org.jspecify.annotations.NullMarked;

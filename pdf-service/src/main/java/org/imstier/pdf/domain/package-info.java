/**
 * What the PDF decides, as immutable values and pure functions. It knows no protocol, framework, thread or store, and
 * is given the time. Each package uses only those below it, and all use the few types here.
 *
 * <pre>
 * procedure   what a request, an answer or the audit does to a subscriber
 * binding     which context carries which flow
 * session     the subscriber, its gateway sessions and their contexts
 * rules       the rules that a gateway has, and the next change to them
 * af          calls, and what their AFs are to be told
 * </pre>
 */
@NullMarked
package org.imstier.pdf.domain;

import org.jspecify.annotations.NullMarked;

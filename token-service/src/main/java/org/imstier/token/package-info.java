/**
 * The token service, on Spring MVC.
 *
 * <pre>
 * HTTP → RequestFilter → KeyController   → KeyStore        → Redis
 *                      → GroupController → Groups, Revoker → Redis ← the PDFs read groups and orders
 *                      → TokenController → all three
 * </pre>
 *
 * Each request has a thread of Tomcat's, and blocks on it.
 */
@NullMarked
package org.imstier.token;

import org.jspecify.annotations.NullMarked;

/**
 * Subscribers, sessions and decisions as the REST interface shows them. Their names are a contract: see openapi.yaml.
 */
@NullMarked
package org.imstier.pdf.adapter.rest.view;

import org.jspecify.annotations.NullMarked;

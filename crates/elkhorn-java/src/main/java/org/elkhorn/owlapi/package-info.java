/**
 * Elkhorn as an {@code OWLReasoner}, for OWL API 4.5 and 5. Start at {@link
 * ElkhornReasonerFactory}.
 */
package org.elkhorn.owlapi;

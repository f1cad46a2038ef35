/**
 * The plugin for Protégé 5.6. Only Protégé uses these classes, by their names in {@code
 * plugin.xml}.
 */
package org.elkhorn.protege;

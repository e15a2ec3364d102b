/**
 * Checks a configuration as a whole and turns it into the control module's records. This is where the modules'
 * {@code must}, {@code when} and {@code leafref} statements are enforced. An unreadable value has been reported
 * already, so the code here passes over it.
 */
@NullMarked
package io.ribway.yang.translate;

import org.jspecify.annotations.NullMarked;

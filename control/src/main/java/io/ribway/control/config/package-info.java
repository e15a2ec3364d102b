/** The router's configuration as immutable values, already checked, with defaults filled in. */
@NullMarked
package io.ribway.control.config;

import org.jspecify.annotations.NullMarked;

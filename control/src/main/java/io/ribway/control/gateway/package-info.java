/** Watches the neighbours that routes lead to, and tells the RIB which can be relied on. */
@NullMarked
package io.ribway.control.gateway;

import org.jspecify.annotations.NullMarked;

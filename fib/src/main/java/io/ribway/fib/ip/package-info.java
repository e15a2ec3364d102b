/** Addresses and prefixes of both families, as immutable values. */
@NullMarked
package io.ribway.fib.ip;

import org.jspecify.annotations.NullMarked;

/** {@code ribway bench}: its options, and the list of measurements. */
@NullMarked
package io.ribway.perf;

import org.jspecify.annotations.NullMarked;

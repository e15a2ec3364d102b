/** The drills' figures, as a measurement of the benchmark. */
@NullMarked
package io.ribway.perf.failover;

import org.jspecify.annotations.NullMarked;

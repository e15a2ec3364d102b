/** The real {@code ribway run} as a child process, and configurations for it. */
@NullMarked
package io.ribway.perf.router;

import org.jspecify.annotations.NullMarked;

/** The control thread's sense of time, which a test or a replay can drive by hand. */
@NullMarked
package io.ribway.control.time;

import org.jspecify.annotations.NullMarked;

/** What routes cost the control process: the time for a change, and the memory for a table. */
@NullMarked
package io.ribway.perf.control;

import org.jspecify.annotations.NullMarked;

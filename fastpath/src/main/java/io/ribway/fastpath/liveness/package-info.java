/** What tells the workers that a path has died, with no help from the control process: carrier, and BFD. */
@NullMarked
package io.ribway.fastpath.liveness;

import org.jspecify.annotations.NullMarked;

/** What the pipeline needs from a network device, whatever drives it. */
@NullMarked
package io.ribway.fastpath.port;

import org.jspecify.annotations.NullMarked;

/** Rate limits. */
@NullMarked
package io.ribway.fastpath.rate;

import org.jspecify.annotations.NullMarked;

/** Where the fields of each protocol lie, and unchecked access to them. */
@NullMarked
package io.ribway.fastpath.wire;

import org.jspecify.annotations.NullMarked;

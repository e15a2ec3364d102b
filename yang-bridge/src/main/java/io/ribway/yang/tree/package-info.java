/** Immutable YANG data. A changed tree shares with the old one all that stayed the same. */
@NullMarked
package io.ribway.yang.tree;

import org.jspecify.annotations.NullMarked;

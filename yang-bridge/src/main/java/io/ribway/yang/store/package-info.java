/** Commits on disk, as a snapshot and the changes since. docs/configuration.md describes the format. */
@NullMarked
package io.ribway.yang.store;

import org.jspecify.annotations.NullMarked;

/** The prefixes that are measured with: a real table from a file, or a generated one like it. */
@NullMarked
package io.ribway.perf.table;

import org.jspecify.annotations.NullMarked;

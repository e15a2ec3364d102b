/** The {@code ribway} command, which wires the other modules together. */
@NullMarked
package io.ribway.cli;

import org.jspecify.annotations.NullMarked;

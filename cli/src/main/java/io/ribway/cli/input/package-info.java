/** Reads the user's configuration and route files, and reports what is wrong with them. */
@NullMarked
package io.ribway.cli.input;

import org.jspecify.annotations.NullMarked;

/** Runs the router from and to capture files. */
@NullMarked
package io.ribway.cli.replay;

import org.jspecify.annotations.NullMarked;

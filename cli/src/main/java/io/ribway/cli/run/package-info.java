/** {@code ribway run}: the control process, and the forwarder process that it starts. */
@NullMarked
package io.ribway.cli.run;

import org.jspecify.annotations.NullMarked;

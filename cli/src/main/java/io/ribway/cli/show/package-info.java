/** {@code ribway show}: a running router's state for people, and as JSON for their scripts. */
@NullMarked
package io.ribway.cli.show;

import org.jspecify.annotations.NullMarked;

/** Writes trees as JSON, as XML and for people. No character that a terminal would obey is written as it is. */
@NullMarked
package io.ribway.yang.write;

import org.jspecify.annotations.NullMarked;

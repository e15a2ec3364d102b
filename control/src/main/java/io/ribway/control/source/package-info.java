/** Where routes come from, besides the interfaces: configuration, and route files. */
@NullMarked
package io.ribway.control.source;

import org.jspecify.annotations.NullMarked;

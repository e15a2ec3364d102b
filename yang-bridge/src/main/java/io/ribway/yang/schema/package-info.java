/** The YANG modules as a tree of data nodes and types. The build compiles it with yangtools; a run only reads it. */
@NullMarked
package io.ribway.yang.schema;

import org.jspecify.annotations.NullMarked;

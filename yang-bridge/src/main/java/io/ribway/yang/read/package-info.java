/** Reads JSON and XML into a tree, noting the line of every node and going on after an error. */
@NullMarked
package io.ribway.yang.read;

import org.jspecify.annotations.NullMarked;

/** The router's interfaces at run time: their ports, their state and their addresses. */
@NullMarked
package io.ribway.control.link;

import org.jspecify.annotations.NullMarked;

/** Where a matched packet goes: next-hop groups, and the adjacencies that they choose between. */
@NullMarked
package io.ribway.fib.path;

import org.jspecify.annotations.NullMarked;

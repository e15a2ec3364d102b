/** Longest-prefix match from an address to a small number: DIR-24-8 for IPv4, a multibit trie for IPv6. */
@NullMarked
package io.ribway.fib.table;

import org.jspecify.annotations.NullMarked;

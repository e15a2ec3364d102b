/** Text on its way from people's files, and on its way to their terminals. */
@NullMarked
package io.ribway.control.text;

import org.jspecify.annotations.NullMarked;

/** The commands that read and change a running router's configuration. */
@NullMarked
package io.ribway.cli.manage;

import org.jspecify.annotations.NullMarked;

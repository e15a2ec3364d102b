/** What all commands are made of: output, input files, refusals, and the way other modules add commands. */
@NullMarked
package io.ribway.cli.command;

import org.jspecify.annotations.NullMarked;

/**
 * How commands reach a running router: the client checks a command line and sends it over a Unix socket, and the router
 * parses it again and runs it. So a command is one class, and the client loads no schema.
 */
@NullMarked
package io.ribway.cli.remote;

import org.jspecify.annotations.NullMarked;

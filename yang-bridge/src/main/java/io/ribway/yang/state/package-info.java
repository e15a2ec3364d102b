/** The operational datastore (RFC 8342): a running router's state, laid over its configuration. */
@NullMarked
package io.ribway.yang.state;

import org.jspecify.annotations.NullMarked;

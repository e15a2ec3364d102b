/**
 * Configuration and state as YANG data. A {@link io.ribway.yang.ConfigDocument} is a file; applied to a
 * {@link io.ribway.yang.Configuration} it gives a {@link io.ribway.yang.Proposal}, which can be committed.
 */
@NullMarked
package io.ribway.yang;

import org.jspecify.annotations.NullMarked;

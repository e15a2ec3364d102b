package io.ribway.yang;

import io.ribway.control.config.ChangeRefusedException;
import io.ribway.control.config.ConfigChange;

/** Makes a router follow a change, wholly or not at all. */
@FunctionalInterface
public interface Applier {
    void apply(ConfigChange change) throws ChangeRefusedException;
}

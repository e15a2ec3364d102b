package io.ribway.testbeds.drill;

import io.ribway.testbeds.drill.probe.Damage;
import io.ribway.testbeds.drill.probe.Recording;
import java.util.OptionalLong;

/**
 * One repeat of a scenario.
 *
 * @param falseAlarms failures of BFD on paths that the drill left alone
 */
record Trial(Recording recording, Damage damage, OptionalLong switchoverNs, long falseAlarms) {}

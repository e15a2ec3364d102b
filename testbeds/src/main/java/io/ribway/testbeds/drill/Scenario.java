package io.ribway.testbeds.drill;

import io.ribway.testbeds.drill.network.Link;
import java.util.List;
import java.util.Locale;

/** What is done to the network. Carrier loss comes first, so that it includes the first fault after start. */
public enum Scenario {
    CARRIER("The primary path loses carrier."),
    SILENT("The primary path drops everything, and BFD has to notice."),
    ECMP("One of three ECMP members loses carrier."),
    DOUBLE("The primary path loses carrier, then the backup, and a less specific route takes over."),
    FLAPPING("The primary path loses carrier three times in half a second, and then stays."),
    RESTORATION("The primary path comes back, and traffic returns to it."),
    RESTART("The control process is killed and run again, then restarted by 'ribway restart'.");

    private final String description;

    Scenario(String description) {
        this.description = description;
    }

    String description() {
        return description;
    }

    List<Link> untouched() {
        return switch (this) {
            case RESTART -> Link.PATHS;
            case DOUBLE -> List.of(Link.THIRD);
            default -> List.of(Link.BACKUP, Link.THIRD);
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}

package io.ribway.control.rib;

/** How far a link or a gateway can be relied on, worst first. */
public enum Health {
    DOWN,
    /** Waiting to be restored, or not yet proven by BFD. It carries only traffic that has no other way. */
    DOUBTFUL,
    /** A neighbour that has never answered, or a link that does not forward. It yields only within its own route. */
    SECOND_CHOICE,
    SOUND;

    public Health worse(Health other) {
        return compareTo(other) <= 0 ? this : other;
    }
}

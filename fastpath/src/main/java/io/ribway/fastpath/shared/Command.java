package io.ribway.fastpath.shared;

/** What the control thread asks of a worker. The first number is an interface; the bytes are a frame without a tag. */
public enum Command {
    /** Send this frame of the router's own out of the interface. */
    SEND,
    /** This frame came in on the interface and was held for address resolution: route it again. */
    RELEASE
}

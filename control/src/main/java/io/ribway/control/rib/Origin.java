package io.ribway.control.rib;

/**
 * A protocol instance that routes come from.
 *
 * @param protocol the name of its YANG identity
 * @param preference of the routes of one prefix, the reachable one with the lowest preference is active
 */
public record Origin(String protocol, String instance, int preference) {
    public static final Origin DIRECT = new Origin("direct", "direct", 0);

    public static final String STATIC = "static";

    public static Origin ofStatic(String instance) {
        return new Origin(STATIC, instance, 5);
    }
}

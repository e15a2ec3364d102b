package io.ribway.fastpath.port;

/** Which device an interface uses, written {@code KIND:DEVICE}. */
public record PortSpec(String kind, String device) {
    public static final String XDP = "xdp";
    public static final String DPDK = "dpdk";
    public static final String MEMORY = "memory";

    /**
     * Splits at the first colon.
     *
     * @throws IllegalArgumentException with a message fit for a user
     */
    public static PortSpec parse(String text) {
        int colon = text.indexOf(':');
        if (colon <= 0 || colon == text.length() - 1) {
            throw new IllegalArgumentException("'" + text + "' is not a port: expected xdp:NETDEV or dpdk:DEVARGS");
        }
        return new PortSpec(text.substring(0, colon), text.substring(colon + 1));
    }

    @Override
    public String toString() {
        return kind + ":" + device;
    }
}

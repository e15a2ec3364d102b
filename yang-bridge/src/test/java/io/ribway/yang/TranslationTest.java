package io.ribway.yang;

import static io.ribway.yang.Configs.config;
import static io.ribway.yang.Configs.ethernet;
import static io.ribway.yang.Configs.interfaces;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribway.control.config.AdvertConfig;
import io.ribway.control.config.AdvertConfig.PrefixOptions;
import io.ribway.control.config.BfdConfig;
import io.ribway.control.config.InterfaceAddress;
import io.ribway.control.config.InterfaceConfig;
import io.ribway.control.config.IpConfig;
import io.ribway.control.config.NextHop;
import io.ribway.control.config.NextHops;
import io.ribway.control.config.RouteEdit;
import io.ribway.control.config.RouterConfig;
import io.ribway.control.config.StaticInstance;
import io.ribway.fib.ip.Family;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import io.ribway.fib.ip.Prefix;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TranslationTest {
    @Test
    void everyExampleIsValidWithoutAWarning() throws Exception {
        List<Path> files;
        try (Stream<Path> all = Files.list(Configs.EXAMPLES)) {
            files = all.filter(file -> file.toString().matches(".*\\.(json|xml)"))
                    .toList();
        }
        assertThat(files).isNotEmpty();
        for (Path file : files) {
            Proposal proposal = Configs.EMPTY.replace(Configs.document(Files.readAllBytes(file)));
            assertThat(proposal.warnings()).as("%s", file).isEmpty();
            assertThat(proposal.change().config().interfaces()).as("%s", file).isNotEmpty();
        }
    }

    @Test
    void theConfigurationInTheReferenceIsValid() throws Exception {
        String page = Files.readString(Configs.EXAMPLES.resolveSibling("docs/configuration.md"));
        Matcher block = Pattern.compile("(?s)```json\n(.*?)```").matcher(page);

        assertThat(block.find()).isTrue();
        assertThat(Configs.load(block.group(1)).asChange().routes()).hasSize(1);
    }

    @Test
    void interfacesRibsAndInstancesBecomeRecords() throws Exception {
        RouterConfig config = Configs.load(Configs.everything()).routerConfig();

        assertThat(config.routerId()).hasToString("203.0.113.1");
        assertThat(config.waitToRestore()).hasMillis(1500);
        assertThat(config.ribs()).isEqualTo(Map.of("red", Family.IPV4, "red6", Family.IPV6));
        assertThat(config.staticInstances())
                .containsExactly(
                        new StaticInstance("main", "ipv4-master", "ipv6-master"),
                        new StaticInstance("tenant", "red", "red6"));
        assertThat(named(config, "eth0").ip().get(Family.IPV4))
                .isEqualTo(new IpConfig(
                        true,
                        OptionalInt.of(1500),
                        "ipv4-master",
                        List.of(new InterfaceAddress(IpAddress.parse("192.0.2.1"), 24)),
                        Map.of(IpAddress.parse("192.0.2.9"), MacAddress.parse("02:00:5e:00:53:09"))));
        assertThat(named(config, "eth0").dadTransmits()).isEqualTo(2);
        assertThat(named(config, "eth1").dadTransmits()).isEqualTo(1);
        assertThat(named(config, "lo").link()).isEqualTo(new InterfaceConfig.Loopback());
        assertThat(named(config, "vlan10").link()).isEqualTo(new InterfaceConfig.Vlan("eth1", 10));
        assertThat(named(config, "vlan10").ip().get(Family.IPV6).rib()).isEqualTo("red6");
    }

    @Test
    void everyKindOfNextHopBecomesARecord() throws Exception {
        IpAddress gateway = IpAddress.parse("192.0.2.2");
        NextHop standby =
                new NextHop(null, IpAddress.parse("198.51.100.2"), 200, 5, OptionalLong.of(8), new BfdConfig(300, 3));

        assertThat(Configs.load(Configs.everything()).asChange().routes())
                .hasSize(10)
                .contains(
                        main(
                                "0.0.0.0/0",
                                new NextHops.Simple(
                                        new NextHop(null, gateway, 30, 99, OptionalLong.of(7), new BfdConfig(50, 4)))),
                        main("198.18.0.0/24", NextHops.Special.BLACKHOLE),
                        main("198.18.1.0/24", new NextHops.Simple(NextHop.of("eth1", null, 1))),
                        main("198.18.2.0/24", new NextHops.Multiple(List.of(NextHop.of("eth0", gateway, 1), standby))),
                        main(
                                "2001:db8:b::/48",
                                new NextHops.Simple(NextHop.of("eth1", IpAddress.parse("fe80::2"), 1))));
    }

    @Test
    void everyAdvertLeafIsCarriedOver() throws Exception {
        assertThat(named(Configs.load(Configs.everything()).routerConfig(), "eth1")
                        .advert())
                .isEqualTo(new AdvertConfig(
                        Duration.ofSeconds(30),
                        Duration.ofSeconds(40),
                        true,
                        false,
                        1500,
                        20_000,
                        2000,
                        32,
                        120,
                        Map.of(Prefix.parse("2001:db8:3::/64"), new PrefixOptions(7200, 3600, false, true)),
                        Set.of(Prefix.parse("2001:db8:2::/64"))));
    }

    @ParameterizedTest
    @CsvSource({"600, 198000, 1800", "4, 3000, 12", "8, 6000, 24", "9, 3000, 27", "65535, 1350000, 65535"})
    void derivedAdvertDefaultsAreCappedToFit(int maxS, long minMs, int lifetimeS) throws Exception {
        String text = config(interfaces(ethernet(
                "e",
                "'ietf-ip:ipv6':{'ietf-ipv6-unicast-routing:ipv6-router-advertisements':"
                        + "{'send-advertisements':true,'max-rtr-adv-interval':" + maxS + "}}")));

        AdvertConfig advert = named(Configs.load(text).routerConfig(), "e").advert();

        assertThat(advert.minInterval()).isEqualTo(Duration.ofMillis(minMs));
        assertThat(advert.defaultLifetimeS()).isEqualTo(lifetimeS);
        assertThat(advert.curHopLimit()).isEqualTo(64);
    }

    @Test
    void aDisabledFamilyIsLeftOutWithItsAdverts() throws Exception {
        String text = config(interfaces(ethernet(
                "e",
                "'enabled':false,'ietf-ip:ipv6':{'enabled':false,"
                        + "'ietf-ipv6-unicast-routing:ipv6-router-advertisements':{'send-advertisements':true}}")));

        assertThat(Configs.load(text).routerConfig().interfaces())
                .containsExactly(new InterfaceConfig("e", new InterfaceConfig.Ethernet(), false, Map.of(), 1, null));
    }

    @Test
    void defaultForwardingAndExplicitSlaacDrawWarnings() throws Exception {
        String text = config(interfaces(ethernet("e", """
                'ietf-ip:ipv4':{},
                'ietf-ip:ipv6':{'forwarding':false,'autoconf':{
                  'create-global-addresses':true}}""")));

        List<Problem> warnings = Configs.EMPTY.replace(Configs.document(text)).warnings();

        assertThat(warnings).extracting(Problem::line).containsExactly(1, 3);
        assertThat(warnings.getFirst().message()).contains("'forwarding' is left at its default of false");
        assertThat(warnings.getLast().message()).contains("no effect");
    }

    private static RouteEdit main(String prefix, NextHops nextHops) {
        return new RouteEdit("main", Prefix.parse(prefix), nextHops);
    }

    private static InterfaceConfig named(RouterConfig config, String name) {
        return config.interfaces().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
    }
}

package io.ribway.yang;

import static io.ribway.yang.Configs.config;
import static io.ribway.yang.Configs.ethernet;
import static io.ribway.yang.Configs.interfaces;
import static io.ribway.yang.Configs.protocols;
import static io.ribway.yang.Configs.route;
import static io.ribway.yang.Configs.routing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.ribway.control.config.RouterConfig;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each case breaks one rule: the configuration, the end of the path, and a part of the message. */
class RulesTest {
    private static final String RED = "'ribs':{'rib':[" + rib("red", 4) + "]}";

    static Stream<Arguments> interfaceRules() {
        return Stream.of(
                arguments(ipv4(address("224.0.0.1", 24)), "/ip", "not a unicast"),
                arguments(ipv4(address("127.0.0.1", 8)), "/ip", "not a unicast"),
                arguments(ipv6(address("ff02::1", 64)), "/ip", "not a unicast"),
                arguments(ipv4("'address':[{'ip':'192.0.2.1'}]"), "[ip='192.0.2.1']", "'prefix-length', 'netmask'"),
                arguments(ipv4("'address':[{'ip':'192.0.2.1','netmask':'255.0.255.0'}]"), "/netmask", "contiguous"),
                arguments(ipv4("'mtu':9217"), "/mtu", "68 to 9216"),
                arguments(ipv4(neighbor("192.0.2.2", "01:00:5e:00:00:01")), "/link-layer-address", "not a unicast"),
                arguments(ipv4(neighbor("192.0.2.2", "02:00:5e")), "/link-layer-address", "not an Ethernet address"),
                arguments(ipv4(neighbor("224.0.0.2", "02:00:5e:00:53:01")), "/ip", "not a unicast"),
                arguments(ipv4("'ribway:rib':'green'"), "/ribway:rib", "no RIB 'green'"),
                arguments(ipv6("'ribway:rib':'ipv4-master'"), "/ribway:rib", "is an IPv4 RIB"),
                arguments(ipv6("'autoconf':{'create-temporary-addresses':true}"), "-addresses", "does not support"),
                arguments(config(interfaces("{'name':'t','type':'iana-if-type:tunnel'}")), "/type", "supports the"),
                arguments(config(interfaces("{'name':'t','type':'ietf-routing:static'}")), "/type", "not a value"),
                arguments(config(interfaces("{'name':'t'}")), "[name='t']", "mandatory 'type'"),
                arguments(config(interfaces(ethernet("a", ""), ethernet("a", ""))), "[name='a']", "same key"),
                arguments(
                        config(interfaces("{'name':'v','type':'iana-if-type:l2vlan'}")), "'v']", "needs 'ribway:vlan'"),
                arguments(config(interfaces(vlan("v", "gone", 1))), "/parent", "no interface 'gone'"),
                arguments(config(interfaces(vlan("v", "v", 1))), "/parent", "not an Ethernet"),
                arguments(config(interfaces(ethernet("e", ""), vlan("v", "e", 4095))), "/id", "1 to 4094"),
                arguments(config(interfaces(ethernet("e", ""), vlan("v", "e", 7), vlan("w", "e", 7))), "/id", "VLAN 7"),
                arguments(config(interfaces(many(65, i -> ethernet("e" + i, "")))), "'e64']", "limit of 64"));
    }

    static Stream<Arguments> advertRules() {
        return Stream.of(
                arguments(advert("'max-rtr-adv-interval':40,'min-rtr-adv-interval':31"), "-interval", "75%"),
                arguments(advert("'default-lifetime':599"), "/default-lifetime", "at least max-rtr-adv-interval"),
                arguments(advert("'link-mtu':1279"), "/link-mtu", "from 1280"),
                arguments(advert("'link-mtu':1501"), "/link-mtu", "at most 1500"),
                arguments(
                        advertPrefix("'valid-lifetime':5,'preferred-lifetime':6"), "/preferred-lifetime", "more than"),
                arguments(advertPrefix("'valid-lifetime':5"), "/valid-lifetime", "default preferred-lifetime"),
                arguments(advertPrefix("'no-advertise':[null],'on-link-flag':true"), "/on-link-flag", "together"));
    }

    static Stream<Arguments> routingRules() {
        String hops = many(65, i -> "{'index':'" + i + "','next-hop-address':'192.0.2.2'}");
        String twice = many(
                2, i -> "{'destination-prefix':'" + "0".repeat(i) + "::/0','next-hop':{'special-next-hop':'receive'}}");
        return Stream.of(
                arguments(hop("::/0", "'next-hop-address':'fe80::1'"), "/next-hop-address", "any link"),
                arguments(hop("::/0", "'next-hop-address':'fe80::1%eth7'"), "/next-hop-address", "no interface"),
                arguments(
                        hop("::/0", "'next-hop-address':'fe80::1%x','outgoing-interface':'eth0'"), "-address", "zone"),
                arguments(
                        hop("::/0", "'outgoing-interface':'eth0','ribway:bfd':{}"), "/ribway:bfd", "needs a neighbour"),
                arguments(hop("::/0", "'next-hop-address':'::'"), "/next-hop-address", "not a unicast"),
                arguments(hop("0.0.0.0/0", "'next-hop-address':'224.0.0.9'"), "/next-hop-address", "not a unicast"),
                arguments(hop("0.0.0.0/0", "'outgoing-interface':'eht0'"), "-interface", "did you mean 'eth0'"),
                arguments(hop("0.0.0.0/0", "'ietf-rib-extension:tag':1"), "/next-hop", "needs 'next-hop-address'"),
                arguments(hop("0.0.0.0/0", ""), "/next-hop", "one of"),
                arguments(hop("0.0.0.0/0", "'next-hop-list':{'next-hop':[{'index':'a'}]}"), "[index='a']", "needs"),
                arguments(hop("0.0.0.0/0", "'next-hop-list':{'next-hop':[" + hops + "]}"), "/next-hop", "limit is 64"),
                arguments(config(routing(protocols(6, "'route':[" + twice + "]"))), "='::/0']", "same key"),
                arguments(config(routing(protocols(4, "'ribway:rib':'green'"))), "/ribway:rib", "no RIB"),
                arguments(ribs(rib("ipv4-master", 6)), "/address-family", "the family of ipv4-master"),
                arguments(ribs("{'name':'r','address-family':'ipv4'}"), "/address-family", "the family of a RIB"),
                arguments(ribs(many(64, i -> rib("r" + i, 4))), "/ribs", "limit is 64"),
                arguments(protocol("'type':'ribway:bgp','name':'b'"), "/type", "only instances"),
                arguments(protocol("'type':'direct','name':'second'"), "/name", "only one direct"),
                arguments(
                        config(routing(protocols(4, "'ribway:rib':'ipv4-master'")))
                                .replace("'static','name':'s'", "'direct','name':'direct'"),
                        "/static-routes",
                        "only an instance"),
                arguments(
                        config(
                                interfaces(ethernet("eth0", "'ietf-ip:ipv4':{}")),
                                routing(
                                        RED,
                                        protocols(
                                                4,
                                                "'ribway:rib':'red','route':[{'destination-prefix':'0.0.0.0/0',"
                                                        + "'next-hop':{'outgoing-interface':'eth0'}}]"))),
                        "/outgoing-interface",
                        "bound to the RIB 'ipv4-master'"));
    }

    @ParameterizedTest(name = "{1}: {2}")
    @MethodSource({"interfaceRules", "advertRules", "routingRules"})
    void aBrokenRuleIsOneErrorWithItsLineAndPath(String text, String pathEnd, String cause) {
        assertThat(Configs.problems(text)).singleElement().satisfies(problem -> {
            assertThat(problem.line()).isEqualTo(1);
            assertThat(problem.path()).endsWith(pathEnd);
            assertThat(problem.message()).contains(cause);
        });
    }

    @ParameterizedTest(name = "{1}: {2}")
    @MethodSource({"interfaceRules", "advertRules", "routingRules"})
    void theModulesStateTheRuleToo(String text, String pathEnd, String cause, @TempDir Path directory)
            throws Exception {
        Yanglint.Verdict verdict = new Yanglint(directory).check("config", Encoding.JSON, text.replace('\'', '"'));

        assertThat(verdict.valid()).as("%s: %s", pathEnd, cause).isFalse();
        assertThat(verdict.output()).contains("libyang err");
    }

    @Test
    void aBroadcastAddressIsRefusedButA31HasNone() throws Exception {
        assertThat(Configs.problems(ipv4(address("192.0.2.3", 30))))
                .extracting(Problem::message)
                .containsExactly("192.0.2.3 is the broadcast address of 192.0.2.0/30");
        assertThat(Configs.load(ipv4(address("192.0.2.3", 31))).routerConfig().interfaces())
                .hasSize(1);
    }

    @Test
    void anAddressOrSubnetIsOnOneInterfaceOfARib() {
        assertThat(Configs.problems(pair("192.0.2.1", "192.0.2.1", "")))
                .extracting(Problem::message)
                .containsExactly(
                        "the address 192.0.2.1 is also on 'b', in the same RIB",
                        "the address 192.0.2.1 is also on 'a', in the same RIB");
        assertThat(Configs.problems(pair("192.0.2.1", "192.0.2.2", "")))
                .hasSize(2)
                .allMatch(problem -> problem.message().startsWith("the subnet 192.0.2.0/24 is also on"));
    }

    @Test
    void linkLocalAddressesAndThoseOfOtherRibsMayRepeat() throws Exception {
        for (String text : List.of(
                pair("169.254.0.1", "169.254.0.1", ""), pair("192.0.2.1", "192.0.2.1", ",'ribway:rib':'red'"))) {
            assertThat(Configs.load(text).routerConfig().interfaces()).hasSize(2);
        }
    }

    @Test
    void thereAreAtMost4095Interfaces() throws Exception {
        String most = ethernet("e", "") + "," + many(4094, i -> vlan("v" + i, "e", i + 1));

        assertThat(Configs.load(config(interfaces(most))).routerConfig().interfaces())
                .hasSize(RouterConfig.MAX_INTERFACES);
        assertThat(Configs.problems(config(interfaces(most, ethernet("f", "")))))
                .extracting(Problem::message)
                .containsExactly("there are 4096 entries; the limit is 4095");
    }

    private static String pair(String first, String second, String more) {
        return config(
                interfaces(
                        ethernet("a", "'ietf-ip:ipv4':{" + address(first, 24) + "}"),
                        ethernet("b", "'ietf-ip:ipv4':{" + address(second, 24) + more + "}")),
                routing(RED));
    }

    private static String many(int count, IntFunction<String> entry) {
        return IntStream.range(0, count).mapToObj(entry).collect(Collectors.joining(","));
    }

    private static String ipv4(String members) {
        return config(interfaces(ethernet("eth0", "'ietf-ip:ipv4':{" + members + "}")));
    }

    private static String ipv6(String members) {
        return config(interfaces(ethernet("eth0", "'ietf-ip:ipv6':{" + members + "}")));
    }

    private static String address(String ip, int length) {
        return "'address':[{'ip':'" + ip + "','prefix-length':" + length + "}]";
    }

    private static String neighbor(String ip, String mac) {
        return "'neighbor':[{'ip':'" + ip + "','link-layer-address':'" + mac + "'}]";
    }

    private static String vlan(String name, String parent, int id) {
        return "{'name':'%s','type':'iana-if-type:l2vlan','ribway:vlan':{'parent':'%s','id':%d}}"
                .formatted(name, parent, id);
    }

    private static String advert(String members) {
        return ipv6("'mtu':1500,'ietf-ipv6-unicast-routing:ipv6-router-advertisements':{" + members + "}");
    }

    private static String advertPrefix(String members) {
        return advert("'prefix-list':{'prefix':[{'prefix-spec':'2001:db8::/64'," + members + "}]}");
    }

    private static String hop(String prefix, String members) {
        return config(interfaces(ethernet("eth0", "")), route(prefix, members));
    }

    private static String rib(String name, int version) {
        return "{'name':'%s','address-family':'ietf-ipv%d-unicast-routing:ipv%d-unicast'}"
                .formatted(name, version, version);
    }

    private static String ribs(String entries) {
        return config(routing("'ribs':{'rib':[" + entries + "]}"));
    }

    private static String protocol(String members) {
        return config(routing("'control-plane-protocols':{'control-plane-protocol':[{" + members + "}]}"));
    }
}

package io.ribway.yang;

import static io.ribway.yang.Configs.config;
import static io.ribway.yang.Configs.ethernet;
import static io.ribway.yang.Configs.interfaces;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.ribway.yang.read.Document;
import io.ribway.yang.read.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingTest {
    private static final String IF = "urn:ietf:params:xml:ns:yang:ietf-interfaces";
    private static final String ETH0 = "/ietf-interfaces:interfaces/interface[name='eth0']";

    @Test
    void allErrorsOfAFileAreListedWithLineAndPath() {
        List<Problem> problems =
                Configs.problems("""

                {'ietf-interfaces:interfaces': {'interface': [{
                  'descripton': 'typo',
                  'ipv4': {
                    'mtu': '1500',
                    'address': [
                      {'ip': '192.0.2.255', 'prefix-length': 24},
                      {'ip': '192.0.2.1', 'prefix-length': 33}]},
                  'type': 'ethernetCsmacd',
                  'name': 'eth0'}]},
                """ + Configs.route("0.0.0.0/0", "\n'outgoing-interface':'eth1'") + "}");

        assertThat(problems).extracting(Problem::line).containsExactly(3, 4, 5, 7, 8, 9, 12);
        assertThat(problems.subList(0, 6))
                .extracting(problem -> problem.describe("f").replace(ETH0, "~"))
                .containsExactly(
                        "f:3: ~: unknown name 'descripton'; did you mean 'description'?",
                        "f:4: ~: unknown name 'ipv4'; did you mean 'ietf-ip:ipv4'?",
                        "f:5: ~/ietf-ip:ipv4/mtu: expected a number without quotes, but found the string '1500'",
                        "f:7: ~/ietf-ip:ipv4/address[ip='192.0.2.255']/ip: 192.0.2.255 is the broadcast address of"
                                + " 192.0.2.0/24",
                        "f:8: ~/ietf-ip:ipv4/address[ip='192.0.2.1']/prefix-length: 33 is outside the range 0 to 32",
                        "f:9: ~/type: 'ethernetCsmacd' is not a value of this leaf; did you mean"
                                + " 'iana-if-type:ethernetCsmacd'?");
    }

    @Test
    void xmlErrorsSuggestTheNamespace() {
        List<Problem> problems = Configs.problems("""
                <?xml version='1.0'?>
                <!-- two
                     lines -->
                <interfaces xmlns='%s'><interface><name>eth0</name>
                  <type>ianaift:ethernetCsmacd</type>
                  <ipv4>
                    <mtu xmlns='urn:ietf:params:xml:ns:yang:ietf-ip' operation='delete'>1500</mtu></ipv4>
                </interface></interfaces>""".formatted(IF));

        assertThat(problems).extracting(Problem::line).containsExactly(5, 6, 7);
        assertThat(problems.get(0).message()).contains("not declared", "urn:ietf:params:xml:ns:yang:iana-if-type");
        assertThat(problems.get(1).message()).endsWith("<ipv4 xmlns=\"urn:ietf:params:xml:ns:yang:ietf-ip\">?");
        assertThat(problems.get(2).message()).isEqualTo("the attribute 'operation' is not supported");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void byteOrderMarksAndCrlfChangeNothing(String charset) throws Exception {
        Configuration clean = Configs.load(Configs.everything());
        for (Encoding encoding : Encoding.values()) {
            String declaration = encoding == Encoding.XML ? "<?xml version='1.0' encoding='UTF-8'?>\n" : "";
            String text = Character.toString(0xfeff) + declaration + Configs.running(clean, "", encoding);

            ConfigDocument saved = Configs.document(text.replace("\n", "\r\n").getBytes(Charset.forName(charset)));

            assertThat(clean.replace(saved).isEmpty()).isTrue();
        }
    }

    @Test
    void otherSpellingsOfValuesChangeNothing() throws Exception {
        String spelled = Configs.everything()
                .replace("2001:db8:1::1", "2001:0DB8:0001:0:0:0:0:1")
                .replace("198.18.1.0/24", "198.18.1.77/24")
                .replace("02:00:5e", "02:00:5E")
                .replace("ietf-routing:static", "static")
                .replace("\"mtu\"", "\"ietf-ip:mtu\"")
                .replace("\"netmask\": \"255.255.255.0\"", "\"prefix-length\": 24");

        assertThat(Configs.load(Configs.everything())
                        .replace(Configs.verbatim(spelled))
                        .isEmpty())
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "%s",
                "<config>%s</config>",
                "<nc:data xmlns:nc='urn:ietf:params:xml:ns:netconf:base:1.0'>%s</nc:data>",
                "<rpc-reply xmlns='urn:ietf:params:xml:ns:netconf:base:1.0' message-id='7'><data>%s</data></rpc-reply>"
            })
    void xmlMayBeWrappedAndUseAnyPrefixes(String wrapper) throws Exception {
        String xml = """
                <a:interfaces xmlns:a='%s' xmlns:b='urn:ietf:params:xml:ns:yang:iana-if-type'><a:interface>
                  <a:name><![CDATA[eth]]>0</a:name><a:type>b:ethernetCsmacd</a:type></a:interface></a:interfaces>
                <routing xmlns='urn:ietf:params:xml:ns:yang:ietf-routing'><router-id>192.0.2.1</router-id></routing>
                """.formatted(IF);
        String json = config(interfaces(ethernet("eth0", "")), Configs.routing("'router-id':'192.0.2.1'"));

        assertThat(Configs.json(Configs.load(wrapper.formatted(xml)))).isEqualTo(Configs.json(Configs.load(json)));
    }

    @Test
    void aLegacyCodePageIsNamed() throws Exception {
        byte[] latin = Configs.everything().getBytes(StandardCharsets.ISO_8859_1);

        assertThatThrownBy(() -> Configs.document(latin))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("legacy code page");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                                              | is empty
            hostname r1                                                     | neither as JSON
            {'ietf-routing:routing':{                                       | ends too early
            {'ietf-routing:routing':{},}                                    | a comma stands before
            {'x':[1,]}                                                      | a comma stands before
            {/* note */}                                                    | no comments
            // note                                                         | no comments
            {'x' 1}                                                         | not well-formed JSON
            {} {}                                                           | more text follows
            <config><data></config>                                         | not well-formed XML
            <config/></config>                                              | no start tag
            <config>&x;</config>                                            | not well-formed XML
            <!-- nothing -->                                                | no element
            <!DOCTYPE c [<!ENTITY x SYSTEM 'file:absent'>]><config>&x;</config> | DTD is refused
            <?xml version='1.0'?><!-- c --><!DOCTYPE c SYSTEM 'absent.dtd'><config/> | DTD is refused
            <config/><!DOCTYPE c [<!ENTITY x 'y'>]>                         | DTD is refused
            """)
    void textThatIsNotWellFormedIsRefusedWithItsCause(String text, String cause) {
        assertThatThrownBy(() -> Configs.document(text))
                .isInstanceOf(InvalidConfigException.class)
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"x":          | [         | deeper than the limit of 64
            <config>       | <config>  | deeper than the limit of 64
            <config>       | <x>       | deeper than the limit of 64
            {"x":"         | a         | limit of 1 MiB
            <config><!--   | a         | limit of 1 MiB
            <config a="    | a         | limit of 1 MiB
            {              | ` `       | limit of 1 MiB
            {              | "x":1,    | only the first 1000 errors
            """)
    void endlessInputIsRefusedAtALimit(String start, String repeated, String cause) {
        InputStream endless = new InputStream() {
            private int position;

            @Override
            public int read() {
                int at = position++ - start.length();
                return at < 0 ? start.charAt(position - 1) : repeated.charAt(at % repeated.length());
            }
        };

        assertThatThrownBy(() -> ConfigDocument.read(Configs.SCHEMA, endless))
                .isInstanceOf(InvalidConfigException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aFileAboveTheSizeLimitIsRefusedUnread(@TempDir Path directory) throws Exception {
        Path huge = directory.resolve("huge.json");
        try (RandomAccessFile sparse = new RandomAccessFile(huge.toFile(), "rw")) {
            sparse.setLength(Limits.FILE.characters() + 1);
        }
        try (InputStream in = Files.newInputStream(huge)) {
            assertThatThrownBy(() -> ConfigDocument.read(Configs.SCHEMA, in)).hasMessageContaining("limit of 1024 MiB");
        }
    }

    @Test
    void readingStopsAtTheLimitsOfCharactersAndEntries() throws Exception {
        String text = Configs.blackholes(10).replace('\'', '"');
        Map<Limits, Boolean> complete = Map.of(
                new Limits(text.length(), 12), true,
                new Limits(text.length() - 1, 12), false,
                new Limits(text.length(), 11), false);

        for (Limits limits : complete.keySet()) {
            Document read = Document.read(Configs.SCHEMA.modules(), new StringReader(text), limits);
            assertThat(read.complete()).as("%s", limits).isEqualTo(complete.get(limits));
        }
    }

    @Test
    void nothingFromAFileReachesATerminalAsAnEscape() throws Exception {
        String hostile = "\\u009b2J\\u007f\\u202e\\r";
        Proposal proposal = Configs.EMPTY.replace(
                Configs.document(config(interfaces(ethernet(hostile, "'description':'" + hostile + "'")))));
        StringBuilder shown = new StringBuilder();
        proposal.writeDifference(shown);
        for (Encoding encoding : Encoding.values()) {
            String written = Configs.running(proposal.result(), "", encoding);
            assertThat(proposal.result().replace(Configs.verbatim(written)).isEmpty())
                    .isTrue();
            shown.append(written);
        }
        InvalidConfigException refusal = assertThrows(
                InvalidConfigException.class,
                () -> Configs.load(config(interfaces(ethernet("\\u001b[2J", "'\\u001b]0;x':1")))));
        refusal.problems().forEach(problem -> shown.append(problem.describe("\u001b.json")));

        assertThat(refusal).hasMessageContaining("cannot hold the character U+001B");
        assertThat(shown + refusal.getMessage()).doesNotContainPattern("[^ -~\n]");
    }
}

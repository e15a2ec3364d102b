package io.ribway.fastpath.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CaptureFilesTest {
    private static final String BIG_ENDIAN_PCAP = "a1b23c4d 0002 0004 00000000 00000000 0000ffff ";
    private static final String BIG_SECTION = "0a0d0d0a 0000001c 1a2b3c4d 0001 0000 ffffffffffffffff 0000001c ";
    private static final String LITTLE_SECTION = "0a0d0d0a 1c000000 4d3c2b1a 0100 0000 ffffffffffffffff 1c000000 ";
    private static final String ETHERNET_INTERFACE = "00000001 00000014 0001 0000 00000000 00000014 ";
    private static final List<CapturedFrame> FRAMES = List.of(
            frame(1_700_000_000_123_456_000L, "ab".repeat(61), 61),
            frame(4_000_000_000_000_001_000L, "cd".repeat(9000), 9000));

    @TempDir
    private Path folder;

    @Test
    void whatIsWrittenIsReadBack() throws IOException {
        assertThat(read(written())).isEqualTo(FRAMES);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pcap", "nsecpcap", "pcapng"})
    void wiresharkReadsOurFilesAndWeReadItsGzippedFromAPipe(String format) throws Exception {
        assumeTrue(Files.isExecutable(Path.of("/usr/bin/editcap")), "needs editcap (wireshark-common)");
        Path pipe = folder.resolve("pipe");
        assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor())
                .isZero();
        String script = "editcap -F $0 \"$1\" - | gzip > \"$2\"";
        Process editcap =
                new ProcessBuilder("sh", "-c", script, format, written().toString(), pipe.toString()).start();

        assertThat(read(pipe)).isEqualTo(FRAMES);
        assertThat(editcap.waitFor()).isZero();
    }

    @Test
    void aCheckSequenceIsRemovedAsFarAsItWasCaptured() throws IOException {
        Path file = file(BIG_ENDIAN_PCAP + "24000001"
                + "00000001 00000002 00000006 00000006 aabb 11223344"
                + "00000003 00000004 00000002 00000040 ccdd");

        assertThat(read(file)).containsExactly(frame(1_000_000_002, "aabb", 2), frame(3_000_000_004L, "ccdd", 60));
    }

    @Test
    void eachSectionHasItsOwnByteOrderInterfacesAndClocks() throws IOException {
        Path file = file(BIG_SECTION
                + "00000001 00000014 0065 0000 00000000 00000014" // raw IP, but unused
                + "00000001 00000030 0001 0000 00000000" // ticks of 1/1024 s from 10 s on, and a check sequence
                + "0009 0001 8a000000 000e 0008 000000000000000a 000d 0001 20000000 00000030"
                + "00000bad 00000010 12345678 00000010"
                + "00000006 00000028 00000001 00000000 00000600 00000005 00000005 aa11223344000000 00000028"
                + LITTLE_SECTION
                + "01000000 14000000 0100 0000 03000000 14000000" // cuts frames at 3 bytes
                + "03000000 14000000 40000000 bbccdd00 14000000"
                + "02000000 24000000 0000 0700 00000000 05000000 01000000 01000000 ee000000 24000000"
                + "06000000 2c000000 00000000 00000000 06000000 03000000 03000000 ff112200"
                + "0200 0400 40000000 2c000000"); // a check sequence of 2 bytes

        assertThat(read(file))
                .containsExactly(
                        frame(11_500_000_000L, "aa", 1),
                        frame(0, "bbccdd", 64),
                        frame(5000, "ee", 1),
                        frame(6000, "ff", 1));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "''|the file is empty",
                "7b7d0a|not a pcap or pcapng file",
                "d4c3b2a1 0200|the file is truncated",
                "1f8b 0700 00000000 0003|the gzip data is corrupt",
                BIG_ENDIAN_PCAP + "00000071|the link type is 113 (Linux cooked",
                BIG_ENDIAN_PCAP + "00000001 00000000 00000000 00000000 00000000 00|frame 2: the file is truncated",
                BIG_ENDIAN_PCAP + "00000001 0000000000000000 ffffffff 00000000|frame 1: the file is corrupt: a frame",
                BIG_SECTION + "00000006 00000007|frame 1: the file is corrupt: a block of 7 bytes",
                BIG_SECTION + "00000005 0000000c 00000010|frame 1: the file is corrupt: a block's two lengths",
                BIG_SECTION + "00000003 00000010 00000000 00000010|frame 1: the file is corrupt: interface 0 is not",
                BIG_SECTION + ETHERNET_INTERFACE
                        + "00000003 00000010 00000009 00000010|frame 1: the file is corrupt: a block of type 3",
                BIG_SECTION + "00000001 00000014 0065 0000 00000000 00000014"
                        + "00000003 00000010 00000000 00000010|frame 1: the link type is 101 (raw IP)"
            })
    void aBadFileIsNamedWithTheFrameAndTheCause(String hex, String message) throws IOException {
        Path file = file(hex);

        assertThatThrownBy(() -> read(file))
                .isInstanceOf(IOException.class)
                .hasMessageStartingWith(file + ": " + message);
    }

    @Test
    void noDamagedByteCausesAnythingButARefusal() throws IOException {
        Path file = file(BIG_SECTION
                + "00000001 0000001c 0001 0000 00000000 0009 0001 09000000 0000001c"
                + "00000006 0000002c 00000000 00000000 00000600 00000002 00000002 aabb0000 0002 0004 00000000 0000002c"
                + "00000003 00000014 00000003 bbccdd00 00000014");
        byte[] whole = Files.readAllBytes(file);
        for (int at = 0; at < whole.length; at++) {
            for (int value : new int[] {0, 1, 0x10, 0x7f, 0x80, 0xff}) {
                byte[] damaged = whole.clone();
                damaged[at] = (byte) value;
                Files.write(file, damaged);
                try {
                    assertThat(read(file)).hasSizeLessThanOrEqualTo(2);
                } catch (IOException e) {
                    assertThat(e).hasMessageStartingWith(file + ": ");
                }
            }
        }
    }

    private Path written() throws IOException {
        Path file = folder.resolve("written.pcap");
        try (CaptureWriter writer = CaptureWriter.create(file)) {
            for (CapturedFrame frame : FRAMES) {
                writer.write(frame.timeNs(), frame.bytes());
            }
        }
        return file;
    }

    private Path file(String hex) throws IOException {
        return Files.write(folder.resolve("capture"), HexFormat.of().parseHex(hex.replace(" ", "")));
    }

    private static CapturedFrame frame(long timeNs, String hex, int originalLength) {
        return new CapturedFrame(timeNs, HexFormat.of().parseHex(hex), originalLength);
    }

    private static List<CapturedFrame> read(Path file) throws IOException {
        List<CapturedFrame> frames = new ArrayList<>();
        try (CaptureReader reader = CaptureReader.open(file)) {
            for (CapturedFrame frame = reader.next(); frame != null; frame = reader.next()) {
                frames.add(frame);
            }
        }
        return frames;
    }
}

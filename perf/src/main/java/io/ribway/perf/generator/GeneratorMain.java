package io.ribway.perf.generator;

import com.google.gson.Gson;
import io.ribway.fastpath.port.Driver;
import io.ribway.fastpath.port.PortException;
import io.ribway.fastpath.port.xdp.XdpDriver;
import io.ribway.linux.Cpus;
import io.ribway.perf.traffic.Captures;
import io.ribway.perf.traffic.Link;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The generator's process. It takes a {@link Brief} as its argument, answers each line with an {@link Order} by one
 * with an {@link Outcome}, sleeps in between, and ends with its input. The kernel then releases its links.
 */
public final class GeneratorMain {
    static final String MARKER = "generator ";

    private GeneratorMain() {}

    public static void main(String[] arguments) throws IOException, InterruptedException, PortException {
        Gson json = new Gson();
        Brief brief = json.fromJson(arguments[0], Brief.class);
        Cpus.pinProcess(Cpus.parse(Integer.toString(brief.cpu())));
        List<List<Stock>> stocks = new ArrayList<>();
        List<Cable> cables = plugIn(brief, load(brief, stocks));
        System.gc();
        System.out.println(MARKER);
        BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = orders.readLine(); line != null; line = orders.readLine()) {
            Order order = json.fromJson(line, Order.class);
            Run run = new Run(cables, stocks.get(order.stock()), brief.pacing(), order, System::nanoTime);
            System.out.println(MARKER + json.toJson(run.execute()));
        }
    }

    /** Fills {@code stocks}, and returns the memory that holds them all. */
    private static Region load(Brief brief, List<List<Stock>> stocks) throws IOException {
        long bytes = 0;
        for (String file : brief.captures().stream().flatMap(List::stream).toList()) {
            bytes += Stock.bytesFor(Captures.read(Path.of(file)));
        }
        if (bytes > Integer.MAX_VALUE) {
            throw new IOException("the frames take more than 2 GiB. Ask for fewer --destinations");
        }
        Region region = Region.create(bytes, brief.hugePages());
        long address = region.address();
        for (List<String> files : brief.captures()) {
            stocks.add(new ArrayList<>());
            for (String file : files) {
                List<byte[]> frames = Captures.read(Path.of(file));
                stocks.getLast().add(new Stock(frames, address));
                address += Stock.bytesFor(frames);
            }
        }
        return region;
    }

    private static List<Cable> plugIn(Brief brief, Region stock)
            throws IOException, InterruptedException, PortException {
        String socket = brief.memifSocket();
        Driver xdp = new XdpDriver(1, Reflector.code(brief.pacing().passes()));
        List<Cable> cables = new ArrayList<>();
        for (Link link : Link.values()) {
            cables.add(
                    socket == null
                            ? new PortCable(xdp.open(link.interfaceName(), 0).queue(0))
                            : new MemifCable(Path.of(socket), link.ordinal(), stock, brief.hugePages()));
        }
        return cables;
    }
}

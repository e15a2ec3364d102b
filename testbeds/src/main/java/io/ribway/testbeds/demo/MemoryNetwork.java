package io.ribway.testbeds.demo;

import io.ribway.cli.command.Refusal;
import io.ribway.cli.show.PacketCounts;
import io.ribway.control.SteppedRouter;
import io.ribway.control.config.ChangeRefusedException;
import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.MacAddress;
import io.ribway.testbeds.demo.SimulatedHost.Answer;
import io.ribway.yang.ConfigDocument;
import io.ribway.yang.Configuration;
import io.ribway.yang.InvalidConfigException;
import io.ribway.yang.Schema;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/** The demo's network on one thread: a stepped router, and a simulated host on each of its ports. */
final class MemoryNetwork implements Network, AutoCloseable {
    /** Long enough for duplicate address detection, and for the delay before a solicited advertisement. */
    private static final Duration MOMENT = Duration.ofSeconds(4);

    private static final int MAX_HOPS = 4;

    private final SteppedRouter router;
    private final SimulatedHost pc;
    private final SimulatedHost server;
    private final SimulatedHost standby;

    MemoryNetwork() throws IOException {
        router = new SteppedRouter(SteppedRouter.Options.standard(Instant.now(), _ -> {}));
        try {
            byte[] text = Network.configuration().getBytes(StandardCharsets.UTF_8);
            ConfigDocument document = ConfigDocument.read(Schema.load(), new ByteArrayInputStream(text));
            router.router()
                    .apply(Configuration.empty(Schema.load())
                            .replace(document)
                            .result()
                            .asChange());
        } catch (InvalidConfigException | ChangeRefusedException e) {
            router.close();
            throw Refusal.of(e);
        }
        pc = new SimulatedHost(router.ports().port("lan"), MacAddress.parse("02:00:5e:00:53:10"));
        pc.configure(PC_IPV4, LAN_IPV4);
        server = new SimulatedHost(router.ports().port("wan"), MacAddress.parse("02:00:5e:00:53:80"));
        server.configure(SERVER_IPV4, WAN_IPV4);
        server.configure(SERVER_IPV6, WAN_IPV6);
        server.addAlias(SERVICE);
        standby = new SimulatedHost(router.ports().port("spare"), MacAddress.parse("02:00:5e:00:53:81"));
        standby.configure(STANDBY_IPV4, SPARE_IPV4);
        standby.addAlias(SERVICE);
        router.advance(MOMENT);
    }

    @Override
    public Step autoconfigure() {
        pc.solicitRouters();
        router.advance(MOMENT);
        Optional<Autoconfiguration> learned = pc.autoconfiguration();
        return new Step(
                "pc: router solicitation to ff02::2",
                learned.map(Autoconfiguration::describe).orElse("no usable advertisement came"),
                learned.isPresent());
    }

    @Override
    public Step ping(IpAddress destination) {
        StringJoiner output = new StringJoiner("\n");
        int replies = 0;
        for (int sequence = 1; sequence <= PINGS; sequence++) {
            Optional<Answer> answer = probe(destination, sequence, SimulatedHost.HOP_LIMIT);
            output.add("seq " + sequence + ": " + describe(answer));
            replies += answer.filter(Answer::isReply).isPresent() ? 1 : 0;
        }
        return new Step("pc: " + PINGS + " echo requests to " + destination, output.toString(), replies == PINGS);
    }

    @Override
    public Step traceroute(IpAddress firstHop, IpAddress destination) {
        StringJoiner output = new StringJoiner("\n");
        List<IpAddress> hops = new ArrayList<>();
        for (int hopLimit = 1; hopLimit <= MAX_HOPS && !hops.contains(destination); hopLimit++) {
            Optional<Answer> answer = probe(destination, hopLimit, hopLimit);
            output.add("hop " + hopLimit + ": " + describe(answer));
            answer.ifPresent(each -> hops.add(each.from()));
        }
        return new Step(
                "pc: echo requests to " + destination + " with a rising TTL",
                output.toString(),
                hops.equals(List.of(firstHop, destination)));
    }

    @Override
    public PacketCounts counts() {
        return PacketCounts.of(router.channel());
    }

    @Override
    public Failover pullCable() {
        int before = server.echoRequests();
        int answered = 0;
        for (int sequence = 0; sequence < 2 * STREAM; sequence++) {
            router.ports().port("wan").setLinkUp(sequence < STREAM);
            pc.sendEchoRequest(SERVICE, sequence, SimulatedHost.HOP_LIMIT);
            router.advance(Duration.ofMillis(STREAM_INTERVAL_MS));
            answered += pc.takeAnswer().filter(Answer::isReply).isPresent() ? 1 : 0;
        }
        return new Failover(2 * STREAM, answered, server.echoRequests() - before, standby.echoRequests());
    }

    @Override
    public void close() {
        router.close();
    }

    private Optional<Answer> probe(IpAddress destination, int sequence, int hopLimit) {
        pc.sendEchoRequest(destination, sequence, hopLimit);
        router.advance(Duration.ofSeconds(1));
        return pc.takeAnswer();
    }

    private static String describe(Optional<Answer> answer) {
        return answer.map(each -> (each.isReply() ? "reply" : "time exceeded") + " from " + each.from() + ", ttl "
                        + each.hopLimit())
                .orElse("no answer");
    }
}

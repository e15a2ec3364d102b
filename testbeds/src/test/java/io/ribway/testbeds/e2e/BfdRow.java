package io.ribway.testbeds.e2e;

import com.google.gson.FieldNamingPolicy;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import io.ribway.testbeds.lab.Await;
import io.ribway.testbeds.lab.LabRouter;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A session in the output of {@code show bfd --json}. */
record BfdRow(
        String peer,
        String dev,
        String source,
        String state,
        String peerState,
        String diagnostic,
        long transmitIntervalMs,
        long detectionTimeMs,
        long failures,
        long sent) {

    private static final Gson JSON = new GsonBuilder()
            .setFieldNamingPolicy(FieldNamingPolicy.LOWER_CASE_WITH_DASHES)
            .create();

    static List<BfdRow> on(String device, LabRouter router) {
        return Stream.of(JSON.fromJson(router.run("show bfd --json"), BfdRow[].class))
                .filter(row -> row.dev().equals(device))
                .toList();
    }

    /** Waits until the device has sessions, and all of them are as wanted. */
    static List<BfdRow> await(String device, LabRouter router, Predicate<BfdRow> wanted) {
        return Await.until(
                "the sessions on " + device,
                () -> on(device, router),
                rows -> !rows.isEmpty() && rows.stream().allMatch(wanted));
    }

    boolean isUp() {
        return state.equals("up") && peerState.equals("up");
    }

    BfdDaemon.Ends ends() {
        return new BfdDaemon.Ends(source, peer);
    }
}

package io.ribway.fastpath.port.child;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/** Calls a test method, which has no parameters, in another JVM whose working directory is a temporary folder. */
public final class ChildJvm implements InvocationInterceptor {
    private static final String PASSED = "passed";

    @Override
    public void interceptTestMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> call, ExtensionContext context)
            throws Exception {
        invocation.skip();
        Method test = call.getExecutable();
        InChildJvm launcher = Objects.requireNonNullElse(
                test.getAnnotation(InChildJvm.class), test.getDeclaringClass().getAnnotation(InChildJvm.class));
        List<String> command = new ArrayList<>(List.of(launcher.value()));
        command.add(ProcessHandle.current().info().command().orElseThrow());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-XX:+UseSerialGC", "-cp", System.getProperty("java.class.path")));
        command.addAll(
                List.of(ChildJvm.class.getName(), test.getDeclaringClass().getName(), test.getName()));
        Path folder = Files.createTempDirectory("ribway-test");
        Path output = folder.resolve("output");
        Process child = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            boolean ended = child.waitFor(60, TimeUnit.SECONDS);
            assertThat(Files.readAllLines(output))
                    .as("the child's output")
                    .last()
                    .isEqualTo(PASSED);
            assertThat(ended).as("the child ended").isTrue();
            assertThat(child.exitValue()).isZero();
        } catch (AssertionError e) {
            throw new AssertionError(Files.readString(output), e);
        } finally {
            child.descendants().forEach(ProcessHandle::destroyForcibly);
            child.destroyForcibly().waitFor();
            try (Stream<Path> files = Files.walk(folder)) {
                files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
            }
        }
    }

    public static void main(String[] arguments) throws ReflectiveOperationException {
        Constructor<?> constructor = Class.forName(arguments[0]).getDeclaredConstructor();
        constructor.setAccessible(true);
        Method test = constructor.getDeclaringClass().getDeclaredMethod(arguments[1]);
        test.setAccessible(true);
        int status = 0;
        try {
            test.invoke(constructor.newInstance());
            System.out.println(PASSED);
        } catch (InvocationTargetException e) {
            e.getCause().printStackTrace();
            status = 1;
        }
        ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
        System.exit(status);
    }
}

package io.ribway.fastpath.port.child;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.extension.ExtendWith;

/** Runs each test in a JVM of its own. On a method, it overrides the one on the class. */
@Retention(RetentionPolicy.RUNTIME)
@ExtendWith(ChildJvm.class)
public @interface InChildJvm {
    /** The command that goes before {@code java}, such as {@code unshare --net}. */
    String[] value() default {};
}

package io.ribway.control;

import io.ribway.fib.ip.Family;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A test that runs for IPv4 and for IPv6. */
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@EnumSource(Family.class)
@interface BothFamilies {}

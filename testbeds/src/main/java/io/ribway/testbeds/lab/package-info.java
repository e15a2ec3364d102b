/** Networks of real Linux hosts and Ribway routers, in namespaces that end with the JVM that made them. */
@NullMarked
package io.ribway.testbeds.lab;

import org.jspecify.annotations.NullMarked;

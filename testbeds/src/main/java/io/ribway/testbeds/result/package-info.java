/** What a measurement finds, in a form that every report can show, and the statistics behind it. */
@NullMarked
package io.ribway.testbeds.result;

import org.jspecify.annotations.NullMarked;

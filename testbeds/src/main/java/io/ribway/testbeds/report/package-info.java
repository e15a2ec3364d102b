/** The results as a table, as JSON and as a web page. */
@NullMarked
package io.ribway.testbeds.report;

import org.jspecify.annotations.NullMarked;

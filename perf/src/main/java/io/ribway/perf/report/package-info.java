/** The results as a table, as JSON and as a web page. */
@NullMarked
package io.ribway.perf.report;

import org.jspecify.annotations.NullMarked;

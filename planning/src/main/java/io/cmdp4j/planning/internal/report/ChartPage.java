package io.cmdp4j.planning.internal.report;

import io.cmdp4j.trainers.internal.storage.Json;
import java.util.List;
import java.util.Map;

/**
 * A page of line charts above a table.
 *
 * @param title its heading
 * @param note a sentence below that
 * @param charts the charts
 * @param table the rows, the header first; may be empty
 */
public record ChartPage(String title, String note, List<Chart> charts, List<List<String>> table) {

    /**
     * Lines over one pair of axes.
     *
     * @param title its heading, which names the vertical axis
     * @param across the name of the horizontal axis
     * @param lines by name, the points as [x, y]
     * @param shaded whether each line is drawn as a row of cells instead, shaded by y from 0 to 1
     */
    public record Chart(String title, String across, Map<String, List<List<Double>>> lines, boolean shaded) {}

    /** The page as one HTML file. */
    public String html() {
        return Page.of("figures", Json.tree(this));
    }
}

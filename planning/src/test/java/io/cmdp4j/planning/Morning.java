package io.cmdp4j.planning;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** A day's orders, with the notes and warnings that came with them. */
record Morning(List<Order> orders, List<String> notes, List<String> warnings) {
    static Morning of(Run run, Function<Run, List<Order>> ordering) {
        List<String> notes = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        return new Morning(ordering.apply(run.reportingTo(notes::add, warnings::add)), notes, warnings);
    }

    static Morning of(Run run, Stock stock, LocalDate date) {
        return of(run, reporting -> reporting.orders(stock, date));
    }

    /** With nothing on any shelf. */
    static Morning bare(Run run, LocalDate date) {
        return of(run, Stock.of(List.of()).missingAsEmpty(), date);
    }

    Order order(String product) {
        return orders.stream()
                .filter(order -> order.product().equals(product))
                .findFirst()
                .orElseThrow();
    }

    List<Double> units() {
        return orders.stream().map(order -> (double) order.units()).toList();
    }

    List<Double> forecasts() {
        return orders.stream().map(order -> order.forecast().orElseThrow()).toList();
    }

    String told() {
        return String.join("\n", notes) + "\n" + String.join("\n", warnings);
    }
}

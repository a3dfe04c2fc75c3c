import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Writes the made-up sales.csv and new-sales.csv of the example: {@code java GenerateSales.java}. */
class GenerateSales {
    private static final LocalDate FIRST = LocalDate.of(2024, 1, 1);
    private static final LocalDate FIRST_NEW = LocalDate.of(2026, 1, 1);
    private static final LocalDate END = LocalDate.of(2026, 1, 5);

    /**
     * One product's demand.
     *
     * @param weekdays its mean units from Monday to Sunday, at first
     * @param growth the factor by which they change in a year
     * @param summer the factor by which mid-July lies above the year, and mid-January below it
     */
    private record Product(String name, List<Integer> weekdays, double growth, double summer) {
        double mean(LocalDate day) {
            double years = (day.toEpochDay() - FIRST.toEpochDay()) / 365.25;
            return weekdays.get(day.getDayOfWeek().getValue() - 1)
                    * Math.pow(growth, years)
                    * Math.pow(summer, Math.cos(2 * Math.PI * (day.getDayOfYear() - 196) / 365.25));
        }
    }

    private static final List<Product> PRODUCTS = List.of(
            new Product("sandwich", List.of(26, 28, 28, 30, 36, 48, 20), 1.25, 1.1),
            new Product("salad", List.of(14, 15, 15, 14, 12, 8, 6), 1.1, 1.6),
            new Product("soup", List.of(16, 16, 17, 16, 14, 10, 9), 1, 0.6),
            new Product("cake", List.of(6, 6, 7, 8, 11, 20, 18), 0.85, 0.9),
            new Product("milk", List.of(14, 14, 15, 15, 18, 24, 19), 1.15, 1));

    public static void main(String[] arguments) throws IOException {
        Random random = new Random(1);
        write("sales.csv", FIRST, FIRST_NEW, random);
        write("new-sales.csv", FIRST_NEW, END, random);
    }

    private static void write(String file, LocalDate from, LocalDate to, Random random) throws IOException {
        List<String> rows = new ArrayList<>();
        rows.add("date," + String.join(",", PRODUCTS.stream().map(Product::name).toList()));
        for (LocalDate day : from.datesUntil(to).toList()) {
            boolean closed = day.getDayOfYear() == 1 || (day.getMonthValue() == 12 && day.getDayOfMonth() == 25);
            StringBuilder row = new StringBuilder(day.toString());
            for (Product product : PRODUCTS) {
                double mean = product.mean(day) * Math.exp(0.2 * random.nextGaussian());
                row.append(',').append(closed ? 0 : poisson(mean, random));
            }
            rows.add(row.toString());
        }
        Files.writeString(Path.of(file), String.join("\n", rows) + "\n");
    }

    private static int poisson(double mean, Random random) {
        int count = 0;
        for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
            count++;
        }
        return count;
    }
}

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Writes the made-up sales.csv and calendar.csv of the example: {@code java GenerateSales.java}. Each product's level
 * wanders. A promotion sells most on its first days, and is followed by a week in which customers buy less.
 */
class GenerateSales {
    private static final LocalDate FIRST = LocalDate.of(2024, 1, 1);
    private static final int DAYS = 731;
    private static final int PLANNED_DAYS = 28;
    private static final List<String> KINDS = List.of("yogurt", "juice", "hummus", "ravioli", "salad", "ham");
    private static final int OF_EACH = 8;
    private static final double[] WEEK = {0.9, 0.85, 0.9, 1, 1.2, 1.45, 0.7};

    public static void main(String[] arguments) throws IOException {
        Random random = new Random(1);
        List<StringBuilder> sales = new ArrayList<>(List.of(new StringBuilder("date")));
        FIRST.datesUntil(FIRST.plusDays(DAYS)).forEach(day -> sales.add(new StringBuilder(day.toString())));
        List<String> calendar = new ArrayList<>(List.of("from,to,event,product"));
        for (int product = 0; product < KINDS.size() * OF_EACH; product++) {
            String name = KINDS.get(product / OF_EACH) + "-" + (1 + product % OF_EACH);
            sales.get(0).append(',').append(name);
            double[] factors = promotions(name, calendar, random);
            double usual = Math.exp(2 + 0.8 * random.nextGaussian());
            double drift = 0;
            for (int day = 0; day < DAYS; day++) {
                drift = 0.98 * drift + 0.08 * random.nextGaussian();
                double mean = usual * WEEK[day % 7] * factors[day] * Math.exp(drift + 0.15 * random.nextGaussian());
                sales.get(1 + day).append(',').append(poisson(mean, random));
            }
        }
        Files.writeString(Path.of("sales.csv"), String.join("\n", sales) + "\n");
        Files.writeString(Path.of("calendar.csv"), String.join("\n", calendar) + "\n");
    }

    /** Adds a product's promotions to the calendar, and returns each day's factor on its demand. */
    private static double[] promotions(String name, List<String> calendar, Random random) {
        double[] factors = new double[DAYS + 2 * PLANNED_DAYS];
        Arrays.fill(factors, 1);
        double lift = random.nextDouble(2, 6);
        for (int first = random.nextInt(60); first < DAYS + PLANNED_DAYS; first += random.nextInt(30, 80)) {
            int length = random.nextInt(7, 15);
            calendar.add(FIRST.plusDays(first) + "," + FIRST.plusDays(first + length - 1) + ",promotion," + name);
            for (int day = 0; day < length + 7; day++) {
                factors[first + day] = day < length ? 1 + lift * Math.pow(0.85, day) : 0.6;
            }
        }
        return factors;
    }

    private static int poisson(double mean, Random random) {
        int count = 0;
        for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
            count++;
        }
        return count;
    }
}

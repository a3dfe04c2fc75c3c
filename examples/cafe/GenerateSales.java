import java.time.LocalDate;
import java.util.Random;

/** Prints the made-up sales of the example: {@code java GenerateSales.java > sales.csv}. */
class GenerateSales {
    /** Mean units from Monday to Sunday, for sandwich, salad, cake and milk. */
    private static final double[][] MEANS = {
        {26, 28, 28, 30, 36, 48, 20},
        {12, 13, 13, 12, 10, 6, 4},
        {5, 5, 6, 7, 10, 18, 16},
        {14, 14, 15, 15, 18, 24, 19},
    };

    public static void main(String[] arguments) {
        Random random = new Random(1);
        System.out.println("date,sandwich,salad,cake,milk");
        for (LocalDate day = LocalDate.of(2025, 1, 1); day.getYear() == 2025; day = day.plusDays(1)) {
            boolean closed = day.getDayOfYear() == 1 || day.getDayOfYear() == 359;
            StringBuilder row = new StringBuilder(day.toString());
            for (double[] means : MEANS) {
                double mean = means[day.getDayOfWeek().getValue() - 1] * Math.exp(0.2 * random.nextGaussian());
                row.append(',').append(closed ? 0 : poisson(mean, random));
            }
            System.out.println(row);
        }
    }

    private static int poisson(double mean, Random random) {
        int count = 0;
        for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
            count++;
        }
        return count;
    }
}

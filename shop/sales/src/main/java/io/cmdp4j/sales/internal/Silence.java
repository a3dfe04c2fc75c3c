package io.cmdp4j.sales.internal;

/** Runs of open days without a sale that chance cannot explain. */
public final class Silence {
    private static final double LOG_CHANCE = Math.log(1e-6);

    /** A product that has sold on fewer days says too little of how often it does. */
    private static final int FEWEST_SELLING_DAYS = 7;

    /** How often a product sells is judged by about so many of the open days before. */
    private static final int MEMORY = 90;

    private final Period period;
    private double selling;
    private double open;
    private int length;

    /** Follows one series. */
    public Silence(Period period) {
        this.period = period;
    }

    /** Takes an open day on which there was stock. */
    public void observe(double sold) {
        if (sold > 0) {
            double retention = length == 0 ? 1 - 1.0 / MEMORY : Math.pow(1 - 1.0 / MEMORY, length + 1);
            open = retention * open + (selling > 0 ? Math.min(length, MEMORY) : 0) + 1;
            selling = retention * selling + 1;
            length = 0;
        } else {
            length++;
        }
    }

    /** The open days since the last sale. */
    public int length() {
        return length;
    }

    /** Whether so many days without a sale would be beyond chance, by how often it has sold. */
    public boolean isBeyondChance(int days) {
        return selling >= FEWEST_SELLING_DAYS && days * Math.log1p(-selling / (open + 1)) < LOG_CHANCE;
    }

    /** Whether it has sold nothing for so long that it must have been stopped. */
    public boolean hasStopped() {
        return length >= (period == Period.DAY ? 14 : 8) && isBeyondChance(length);
    }
}

package io.cmdp4j.forecast.internal.screening;

/** How much a row of the orders needs a person. */
public enum Attention {
    /** There is nothing to do. */
    NONE(0),
    /** Something is unusual, but may well be real, and the order follows it. */
    UNUSUAL(1),
    /** A figure looks wrong and is held back, so the order rests on what is usual. */
    HELD_BACK(2),
    /** The order itself may be far off. */
    DOUBTFUL(3);

    private final int level;

    Attention(int level) {
        this.level = level;
    }

    /** The number that users see. */
    public int level() {
        return level;
    }

    /** A remark that needs this much. */
    public Remark to(String text) {
        return new Remark(text, this);
    }
}

package io.cmdp4j.core;

import java.util.random.RandomGenerator;

/**
 * A SplitMix64 stream named by (seed, purpose, product, index). Work that takes its numbers from its own stream gives
 * the same result on any thread and in any order.
 */
public final class RandomStream implements RandomGenerator {
    private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

    private long position;

    private RandomStream(long position) {
        this.position = position;
    }

    /** The stream with this name. Streams that differ in any part are independent. */
    public static RandomStream of(long seed, String purpose, String product, long index) {
        return new RandomStream(absorb(absorb(absorb(mix(seed + GOLDEN_GAMMA), purpose), product), index));
    }

    @Override
    public long nextLong() {
        position += GOLDEN_GAMMA;
        return mix(position);
    }

    @Override
    public double nextDouble() {
        return (nextLong() >>> 11) * 0x1.0p-53;
    }

    @Override
    public int nextInt(int bound) {
        return (int) (nextDouble() * bound);
    }

    /** Fills an array with draws that are uniform on [0, 1). */
    public void fill(double[] draws) {
        for (int i = 0; i < draws.length; i++) {
            draws[i] = nextDouble();
        }
    }

    private static long absorb(long hash, String text) {
        long result = absorb(hash, text.length());
        for (int i = 0; i < text.length(); i++) {
            result = absorb(result, text.charAt(i));
        }
        return result;
    }

    private static long absorb(long hash, long value) {
        return mix(hash + GOLDEN_GAMMA * (value + 1));
    }

    private static long mix(long value) {
        long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }
}

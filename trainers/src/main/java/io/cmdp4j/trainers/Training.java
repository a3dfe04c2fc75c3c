package io.cmdp4j.trainers;

import io.cmdp4j.core.Environment;
import io.cmdp4j.core.FiniteEnvironment;
import io.cmdp4j.core.Key;
import io.cmdp4j.core.internal.StratifiedDraws;
import java.util.List;

/** The settings of training, as under {@code training} in a job file. The defaults need no tuning at any scale. */
public final class Training {
    /** How policies are found. */
    public enum Method {
        /** Algorithm 2, with neural networks. */
        NEURAL,
        /** Algorithm 2, with a value that is linear in a basis and found by LSTD. */
        LINEAR,
        /** Algorithm 1, with exact evaluation, for small {@link FiniteEnvironment}s. */
        TABULAR,
        /** The optimum of {@link FiniteEnvironment}s, by linear programming or column generation. */
        EXACT
    }

    /** How much time to spend. It sets the rounds and the length of simulations, where those are not set themselves. */
    public enum Effort {
        /** About a third of the default. */
        QUICK,
        /** Within about half a per cent of the optimum, on the problems where that is known. */
        DEFAULT,
        /** About four times the default. */
        THOROUGH
    }

    /** How the step size changes. */
    public enum Schedule {
        /** η throughout. */
        CONSTANT,
        /** η / √(m + 1) in iteration m. */
        DECREASING
    }

    /** What training returns. */
    public enum Output {
        /** The cheapest mixture of late policies and tuned rules that keeps the limits. */
        BEST,
        /** The mixture of all iterates, weighted by their step sizes, which the paper's theorems are about. */
        AVERAGE
    }

    /** How a policy network is fitted to the mirror-descent step. */
    public enum Projection {
        /** Least Kullback–Leibler divergence. */
        KL,
        /** Least squares on the logits, as in Algorithm 2. */
        L2
    }

    /** Whose networks they are, under the method {@code neural}. */
    public enum Networks {
        /** Shared where many products differ in their costs alone, and else their own. */
        AUTO,
        /** Products with {@link Environment#traits} and states of one shape share a pair of networks. */
        SHARED,
        /** Each product has a pair of its own. */
        OWN
    }

    /** Which actions the Q-network gets a target for. */
    public enum Targets {
        /** Several likely actions and a random one, tried under the same random draws. */
        COMPARED,
        /** Only the one that was taken. */
        SAMPLED
    }

    /** The terms in which the method {@code linear} expresses a value. */
    public enum Basis {
        /** The features and their products, as in the paper. */
        QUADRATIC,
        /** Also their cubes and, up to 40 terms, all products of three. */
        CUBIC
    }

    /** What trains the networks. */
    public enum Engine {
        /** The faster one for the device and the networks' width. */
        AUTO,
        /** Pure Java, on the CPU. */
        JVM,
        /** DJL's PyTorch engine, on a CPU or a GPU. */
        PYTORCH
    }

    /** Job key {@code method}. */
    public static final Key<Method> METHOD =
            Key.choice("method", "How policies are found.", Method.class).orElse(Method.NEURAL);
    /** Job key {@code seed}. */
    public static final Key<Long> SEED =
            Key.longInteger("seed", "Every random number derives from it.").orElse(1L);
    /** Job key {@code training.effort}. */
    public static final Key<Effort> EFFORT =
            Key.choice("effort", "How much time to spend.", Effort.class).orElse(Effort.DEFAULT);
    /** Results do not depend on it. */
    public static final Key<Integer> THREADS =
            Key.integer("threads", "Threads to work on. By default one for each core.", 1, 1024);
    /** T in the paper. */
    public static final Key<Integer> ITERATIONS = Key.integer(
            "iterations",
            "Rounds of the primal-dual loop. By default fewer, the more products there are.",
            1,
            10_000_000);
    /** More than one spares a cluster some of its scheduling. */
    public static final Key<Integer> LOCAL_ITERATIONS = Key.integer(
            "local_iterations",
            "Rounds from one price step to the next. By default more, the more products there are.",
            1,
            1000);
    /** η in the paper. */
    public static final Key<Double> STEP_SIZE =
            Key.positive("step_size", "The size of a policy or price step.").orElse(1.0);
    /** Constant by default. */
    public static final Key<Schedule> STEP_SCHEDULE = Key.choice(
                    "step_schedule", "Whether the step size stays or falls as 1/√m.", Schedule.class)
            .orElse(Schedule.CONSTANT);
    /** The paper's steps are not scaled. */
    public static final Key<Boolean> SCALED_STEPS = Key.flag(
                    "scaled_steps",
                    "Whether steps are relative to the spread of the costs and measures, or in their units.")
            .orElse(true);
    /** The paper starts at price 0 from a random policy. */
    public static final Key<Boolean> WARM_START = Key.flag(
                    "warm_start", "Whether to start from the best tuned baseline and its prices.")
            .orElse(true);
    /** The policy must be one for the same products, states and actions. */
    public static final Key<String> START_FROM =
            Key.text("start_from", "A run folder whose policy training starts from, in place of a baseline.");
    /** It takes far fewer steps of the simulator, and far more time for each. */
    public static final Key<Boolean> REPLAY = Key.flag(
                    "replay",
                    "Whether a simulator in copies learns from all its stored steps, and not just the latest.")
            .orElse(false);
    /** Without it, the result is a mixture of networks alone. */
    public static final Key<Boolean> KEEP_RULES = Key.flag(
                    "keep_rules", "Whether a product may keep its tuned rule where nothing learned is better.")
            .orElse(true);
    /** The best mixture by default. */
    public static final Key<Output> OUTPUT = Key.choice("output", "Which mixture training returns.", Output.class)
            .orElse(Output.BEST);
    /** A job that follows a forecast always has one pair for all its series. */
    public static final Key<Networks> NETWORKS = Key.choice(
                    "networks",
                    "Whether products share their networks. By default they do if 50 or more differ in their costs alone.",
                    Networks.class)
            .orElse(Networks.AUTO);

    /** Many limits on few products need many policies to choose from. */
    public static final Key<Integer> SNAPSHOTS = Key.integer(
                    "snapshots",
                    "Policies kept in each of the last seven twentieths of the rounds. By default more, the more limits there are.",
                    1,
                    100)
            .orElse(1);

    /** It sets the rounds, where those are not set themselves. */
    public static final Key<Double> STEPS =
            Key.positive("steps", "A budget for the loop, in periods played of each product.");

    /** Training then skips to the end of its schedule. */
    public static final Key<Integer> PATIENCE = Key.integer(
                    "patience",
                    "Rounds without improvement after which training ends early; 0 for never. By default only under episodes.",
                    0,
                    10_000_000)
            .orElse(0);

    /** Both networks of every product have these. */
    public static final Key<List<Integer>> HIDDEN_LAYERS = Key.integer(
                    "hidden_layers", "The units in each hidden layer.", 1, 2048)
            .list()
            .requiring(layers -> layers.size() <= 16, "may list 16 layers at most")
            .orElse(List.of(32, 32, 32, 32));
    /** Paths come in teams of eight with stratified draws. */
    public static final Key<Integer> PATHS = Key.integer("paths", "Paths simulated side by side.", 8, 4096)
            .requiring(paths -> paths % StratifiedDraws.TEAM == 0, "must be a multiple of 8")
            .orElse(128);
    /** An iteration has this many samples for each path. */
    public static final Key<Integer> PATH_STEPS = Key.integer(
                    "path_steps", "Periods on each path in an iteration.", 1, 10_000)
            .orElse(32);
    /** Each network makes one pass over an iteration's samples. */
    public static final Key<Integer> BATCH_SIZE =
            Key.integer("batch_size", "Samples in a step of Adam.", 1, 65_536).orElse(64);
    /** Adam's rate at the start. */
    public static final Key<Double> LEARNING_RATE =
            Key.positive("learning_rate", "Adam's learning rate.").orElse(6e-3);
    /** The paper's rate is constant. */
    public static final Key<Boolean> LEARNING_RATE_DECAY = Key.flag(
                    "learning_rate_decay", "Whether the learning rate falls linearly toward 0.")
            .orElse(true);
    /** 0 gives TD(0). */
    public static final Key<Double> TRACE = Key.fraction("trace", "The λ of the λ-returns that the value learns from.")
            .orElse(0.85);
    /** Prices are stepped on paths without it. */
    public static final Key<Double> EXPLORATION = Key.fraction(
                    "exploration", "The share of actions that are chosen uniformly at random.")
            .orElse(0.04);
    /** τ in the target (1 − τ)·log π − η·advantage. */
    public static final Key<Double> ENTROPY = Key.fraction(
                    "entropy", "How much of the previous policy a step forgets at the start; it falls toward 0.")
            .orElse(0.15);
    /** KL by default. */
    public static final Key<Projection> PROJECTION = Key.choice(
                    "projection", "How the policy network is fitted to a step.", Projection.class)
            .orElse(Projection.KL);
    /** Compared by default. */
    public static final Key<Targets> TARGETS = Key.choice(
                    "targets", "Which actions the Q-network gets a target for.", Targets.class)
            .orElse(Targets.COMPARED);
    /** The paper's networks see the bare state. */
    public static final Key<Boolean> FEATURES = Key.flag(
                    "features", "Whether learners see the environment's features, or only its state.")
            .orElse(true);
    /** Cubic by default. */
    public static final Key<Basis> BASIS =
            Key.choice("basis", "The terms of a linear value.", Basis.class).orElse(Basis.CUBIC);
    /** Chosen automatically by default. */
    public static final Key<Engine> ENGINE =
            Key.choice("engine", "What trains the networks.", Engine.class).orElse(Engine.AUTO);
    /** {@code auto} takes a GPU if PyTorch has one. */
    public static final Key<String> DEVICE = Key.text("device", "Where the networks train.")
            .requiring(name -> name.matches("cpu|auto|gpu(:\\d{1,3})?"), "must be cpu, gpu, gpu:N or auto")
            .orElse("auto");

    /** The keys that stand under {@code training} in a job file. */
    public static final List<Key<?>> KEYS = List.of(
            EFFORT,
            THREADS,
            ITERATIONS,
            STEPS,
            PATIENCE,
            LOCAL_ITERATIONS,
            STEP_SIZE,
            STEP_SCHEDULE,
            SCALED_STEPS,
            WARM_START,
            START_FROM,
            REPLAY,
            KEEP_RULES,
            OUTPUT,
            SNAPSHOTS,
            NETWORKS,
            HIDDEN_LAYERS,
            PATHS,
            PATH_STEPS,
            BATCH_SIZE,
            LEARNING_RATE,
            LEARNING_RATE_DECAY,
            TRACE,
            EXPLORATION,
            ENTROPY,
            PROJECTION,
            TARGETS,
            FEATURES,
            BASIS,
            ENGINE,
            DEVICE);

    private Training() {}
}

package io.cmdp4j.planning.internal.operations;

import io.cmdp4j.core.Baseline;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.Environment;
import io.cmdp4j.core.Evaluator;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Mixture;
import io.cmdp4j.core.Policy;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.RandomStream;
import io.cmdp4j.core.internal.ActionChances;
import io.cmdp4j.core.internal.Dynamics;
import io.cmdp4j.core.internal.Parallel;
import io.cmdp4j.core.internal.TablePolicy;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.nn.internal.ControlPolicy;
import io.cmdp4j.planning.internal.job.PolicyTransfer;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.job.StateRows;
import io.cmdp4j.planning.internal.orders.DayOrders;
import io.cmdp4j.planning.internal.orders.FixedDemandOrders;
import io.cmdp4j.planning.internal.orders.JointOrders;
import io.cmdp4j.planning.internal.orders.OrderRequest;
import io.cmdp4j.planning.internal.orders.Shelf;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.results.RoundFigures;
import io.cmdp4j.planning.internal.run.PolicyTable;
import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.sales.internal.table.Table;
import io.cmdp4j.trainers.Bound;
import io.cmdp4j.trainers.Comparison;
import io.cmdp4j.trainers.ProductPolicy;
import io.cmdp4j.trainers.TrainedPolicy;
import io.cmdp4j.trainers.Trainer;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.TrainingResult;
import io.cmdp4j.trainers.internal.storage.PolicyFile;
import io.cmdp4j.trainers.internal.training.ResultWarnings;
import io.cmdp4j.trainers.internal.training.TrainingRun;
import io.cmdp4j.trainers.internal.workers.Cluster;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The operations of a job whose problem says everything: any type but an inventory that follows a forecast. */
final class ProblemOperations implements JobOperations {
    private static final double LEAST_CHANCE_SHOWN = 1e-6;

    private final ResolvedJob job;
    private final Problem problem;

    ProblemOperations(ResolvedJob job) {
        this.job = job;
        problem = job.problem();
    }

    @Override
    public RoundFigures roundFigures() {
        return RoundFigures.of(problem);
    }

    @Override
    public Prepared prepare() {
        TrainingRun training = new TrainingRun(problem, job.settings());
        return new Prepared() {
            @Override
            public void checkResumable(Path checkpoints) {
                training.checkResumable(checkpoints);
            }

            @Override
            public Trained run(TrainingListener listener, Path checkpoints, Cluster cluster) {
                TrainingResult result = training.run(listener, Optional.of(checkpoints), cluster);
                Comparison comparison = result.comparison();
                return new Trained(
                        Outcome.of(job, result),
                        result.history(),
                        result.engine(),
                        folder -> {
                            comparison
                                    .baselines()
                                    .forEach((id, rules) -> rules.save(RunFolder.baselineFile(folder, id)));
                            comparison.policy().save(folder.resolve(RunFolder.POLICY));
                        },
                        Optional.of(comparison)
                                .filter(any -> Dynamics.copiesOf(problem).isEmpty() && !Dynamics.isRecorded(problem)));
            }
        };
    }

    @Override
    public List<Outcome> frontier(List<List<Constraint>> points, TrainingListener listener) {
        List<TrainingResult> results =
                new Trainer(job.settings()).watchedBy(listener).frontier(problem, points);
        return IntStream.range(0, points.size())
                .mapToObj(point -> Outcome.of(job.subjectTo(points.get(point)), results.get(point)))
                .toList();
    }

    @Override
    public Bound bound(List<Double> priceGuess, TrainingListener listener) {
        return Bound.of(problem, priceGuess, listener);
    }

    @Override
    public Outcome evaluate(RunFolder run, ResolvedJob trained, List<String> products, long seed, boolean simulate) {
        Evaluator evaluator = new Evaluator(
                problem, seed, job.settings().find(Evaluator.PERIODS).orElse(Evaluator.defaultPeriods(problem)));
        boolean exact = !simulate
                && !problem.isCoupled()
                && !Dynamics.isRecorded(problem)
                && !trained.problem().isCoupled()
                && Set.of(Training.Method.EXACT, Training.Method.TABULAR)
                        .contains((Dynamics.isRecorded(trained.problem()) ? job : trained)
                                .settings()
                                .get(Training.METHOD));
        boolean hasLog = Dynamics.isRecorded(problem) || Dynamics.isRecorded(trained.problem());
        TrainedPolicy stored = policy(run, trained.problem());
        TrainedPolicy policy = hasLog && !job.equals(trained)
                ? PolicyTransfer.byNames(stored, problem)
                : PolicyTransfer.of(stored, problem);
        Map<String, TrainedPolicy> baselines = new LinkedHashMap<>();
        if (Dynamics.isRecorded(problem)) {
            Baseline own = problem.baselines().get(0);
            baselines.put(
                    own.id(),
                    TrainedPolicy.of(
                            problem, List.of(Mixture.of(own.families().get(0).rule(List.of())))));
        } else if (!hasLog) {
            run.baselineIds()
                    .forEach(id -> baselines.put(id, PolicyTransfer.of(baseline(run, id, trained.problem()), problem)));
        }
        Comparison comparison = exact
                ? Comparison.exact(problem, evaluator, policy, baselines)
                : Comparison.of(evaluator::evaluate, policy, baselines);
        return Outcome.of(job, comparison, job.equals(trained) && products.isEmpty() ? run.shadowPrices() : List.of());
    }

    @Override
    public void act(
            RunFolder run,
            Table states,
            OptionalLong seed,
            BiConsumer<Table.Row, List<String>> actions,
            Consumer<String> notes) {
        TrainedPolicy trained = policy(run, problem);
        // Without a seed the draws are new, or a caller that asks for one state at a time would always get the same.
        long used = seed.orElseGet(ThreadLocalRandom.current()::nextLong);
        if (seed.isEmpty()) {
            ResultWarnings.mixture(problem, trained, job.settings().get(Training.SEED))
                    .ifPresent(notes);
        }
        RandomStream random = RandomStream.of(used, "act", "", 0);
        List<String> unlisted = new ArrayList<>();
        IntFunction<StateRows.Form> forms = index -> {
            Environment environment = problem.environments().get(index);
            return new StateRows.Form(
                    trained.product(environment.name()).stateNames(),
                    List.of(),
                    environment.valueNames(),
                    environment::checkState);
        };
        if (problem.isCoupled()) {
            JointActions joint = new JointActions(trained);
            StateRows.read(
                    states,
                    job,
                    forms,
                    (index, state, row) ->
                            joint.add(problem.environments().get(index).name(), state, row));
            joint.decide(actions);
            return;
        }
        StateRows.read(states, job, forms, (index, state, row) -> {
            ProductPolicy product =
                    trained.product(problem.environments().get(index).name());
            Policy policy = seed.isEmpty()
                    ? product.mixture().likeliest()
                    : product.mixture()
                            .select(RandomStream.of(used, "member", product.name(), 0)
                                    .nextDouble());
            if (policy instanceof TablePolicy listed && listed.states().find(state) < 0) {
                unlisted.add(row.place());
            }
            if (ControlPolicy.spaceOf(policy)
                    .filter(space -> !space.isSingleChoice())
                    .isPresent()) {
                actions.accept(
                        row,
                        List.of(
                                Arrays.stream(policy.controls(state, random))
                                        .mapToObj(value -> Words.rounded(value, 7))
                                        .collect(Collectors.joining(" ")),
                                ""));
                return;
            }
            String action = product.actionNames().get(policy.act(state, random.nextDouble()));
            actions.accept(row, List.of(action, describe(product, ActionChances.of(policy, state))));
        });
        if (!unlisted.isEmpty()) {
            notes.accept("the policy never reaches " + Words.count(unlisted.size(), "state") + " of these, first at "
                    + unlisted.get(0) + ". It acts there as in the nearest state that it knows.");
        }
    }

    @Override
    public void export(
            RunFolder run, List<String> products, ExportFormat format, Path file, Consumer<String> warnings) {
        TrainedPolicy whole = policy(run, problem);
        TrainedPolicy policy = products.isEmpty() ? whole : whole.only(products);
        switch (format) {
            case ONNX -> policy.exportOnnx(file, run.provenance(), problem).forEach(warnings);
            case SAFETENSORS -> PolicyFile.write(file, policy.products(), run.provenance(), true);
            case CSV -> PolicyTable.write(policy, file);
        }
    }

    @Override
    public DayOrders orders(
            Cluster cluster, RunFolder run, OrderRequest request, Consumer<String> notes, Consumer<String> warnings) {
        List<Shelf> shelves = request.shelves(job, notes, warnings);
        request.sales().ifPresent(sales -> {
            throw new InvalidInputException("--sales is "
                    + sales.name()
                    + ", but this run's demand is fixed, so newer "
                    + "sales would change nothing. Leave it out, or train with problem.demand_model: forecast.");
        });
        Stream.of(request.products(), request.calendar(), request.drivers(), request.inStock())
                .flatMap(Optional::stream)
                .forEach(file -> {
                    throw new InvalidInputException(
                            file
                                    + " is of no use to this run, whose demand is fixed. Leave it out, or train with problem.demand_model: forecast.");
                });
        job.backtest()
                .ifPresent(days -> notes.accept("this policy has not seen the sales from " + days.firstDay()
                        + " on. For real orders, train without evaluation.holdout."));
        if (problem.isCoupled()) {
            return new DayOrders(
                    job,
                    request.date(),
                    JointOrders.of(job, policy(run, problem).mixtures(), shelves, request, warnings));
        }
        Problem part = problem.only(shelves.stream().map(Shelf::name).collect(Collectors.toSet())::contains);
        List<Mixture> policies = policy(run, part).mixtures();
        List<Mixture> rules = baseline(
                        run,
                        run.baselineIds().stream()
                                .reduce((simpler, richer) -> richer)
                                .orElseThrow(),
                        part)
                .mixtures();
        return new DayOrders(
                job,
                request.date(),
                Parallel.map(
                        shelves.size(),
                        product -> FixedDemandOrders.of(
                                job.series()
                                        .get(problem.productIndex(
                                                shelves.get(product).name())),
                                job.supplier(problem.productIndex(
                                        shelves.get(product).name())),
                                shelves.get(product),
                                policies.get(product),
                                rules.get(product).likeliest(),
                                request.date(),
                                job.settings().get(Training.SEED))));
    }

    private static TrainedPolicy policy(RunFolder run, Problem problem) {
        return run.policy(file -> TrainedPolicy.load(file, problem));
    }

    private static TrainedPolicy baseline(RunFolder run, String id, Problem problem) {
        return run.baseline(id, file -> TrainedPolicy.load(file, problem));
    }

    private static String describe(ProductPolicy product, ActionChances options) {
        return IntStream.range(0, options.size())
                .filter(option -> options.chance(option) >= LEAST_CHANCE_SHOWN)
                .mapToObj(option -> product.actionNames().get(options.action(option)) + "="
                        + Words.rounded(options.chance(option), 6))
                .collect(Collectors.joining(" "));
    }
}

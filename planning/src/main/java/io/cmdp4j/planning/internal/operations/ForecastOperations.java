package io.cmdp4j.planning.internal.operations;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cmdp4j.core.Constraint;
import io.cmdp4j.core.InvalidInputException;
import io.cmdp4j.core.Problem;
import io.cmdp4j.core.internal.Words;
import io.cmdp4j.planning.internal.backtest.ForecastEvaluation;
import io.cmdp4j.planning.internal.job.ResolvedJob;
import io.cmdp4j.planning.internal.job.StateRows;
import io.cmdp4j.planning.internal.orders.DayOrders;
import io.cmdp4j.planning.internal.orders.ForecastOrders;
import io.cmdp4j.planning.internal.orders.OrderRequest;
import io.cmdp4j.planning.internal.orders.ShopRecords;
import io.cmdp4j.planning.internal.results.Outcome;
import io.cmdp4j.planning.internal.results.RoundFigures;
import io.cmdp4j.planning.internal.review.Review;
import io.cmdp4j.planning.internal.review.Reviewer;
import io.cmdp4j.planning.internal.run.RunFolder;
import io.cmdp4j.replenishment.internal.export.OrderingModel;
import io.cmdp4j.replenishment.internal.learning.CoordinationSearch;
import io.cmdp4j.replenishment.internal.learning.ForecastInput;
import io.cmdp4j.replenishment.internal.learning.ForecastTrainer;
import io.cmdp4j.replenishment.internal.learning.HistorySplit;
import io.cmdp4j.replenishment.internal.learning.PolicyExtension;
import io.cmdp4j.replenishment.internal.learning.StartingPrices;
import io.cmdp4j.replenishment.internal.policy.ForecastPolicies;
import io.cmdp4j.replenishment.internal.policy.OrderingPolicy;
import io.cmdp4j.replenishment.internal.policy.OrderingPolicyFile;
import io.cmdp4j.replenishment.internal.policy.StateLayout;
import io.cmdp4j.replenishment.internal.steering.Assortment;
import io.cmdp4j.replenishment.internal.steering.ReplayState;
import io.cmdp4j.replenishment.internal.stock.StockModel;
import io.cmdp4j.sales.internal.SeriesName;
import io.cmdp4j.sales.internal.table.Table;
import io.cmdp4j.trainers.Bound;
import io.cmdp4j.trainers.Training;
import io.cmdp4j.trainers.TrainingListener;
import io.cmdp4j.trainers.internal.workers.Cluster;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The operations of an inventory job whose demand is forecast. */
final class ForecastOperations implements JobOperations {
    private final ResolvedJob job;
    private final ForecastInput input;
    private final Assortment assortment;
    private final List<String> ids;
    private final long seed;

    ForecastOperations(ResolvedJob job, ForecastInput input) {
        this.job = job;
        this.input = input;
        assortment = new Assortment(job.problem(), input.terms());
        ids = job.series().stream().map(SeriesName::id).toList();
        seed = job.settings().get(Training.SEED);
    }

    @Override
    public RoundFigures roundFigures() {
        return new RoundFigures(ForecastTrainer.MEASURE, List.of(), false);
    }

    @Override
    public Prepared prepare() {
        job.settings().find(Training.START_FROM).ifPresent(run -> {
            throw new InvalidInputException("start_from is " + run
                    + ", but a policy that follows a forecast always starts from its tuned rule. Leave it out.");
        });
        ForecastTrainer trainer = new ForecastTrainer(input, job.settings(), List.of(job.problem()));
        return new Prepared() {
            @Override
            public void checkResumable(Path checkpoints) {
                trainer.checkResumable(checkpoints);
            }

            @Override
            public Trained run(TrainingListener listener, Path checkpoints, Cluster cluster) {
                return job.onItsThreads(() -> {
                    HistorySplit history = HistorySplit.of(assortment, input);
                    ForecastTrainer.Result result = trainer.train(cluster, history, listener, Optional.of(checkpoints));
                    ForecastPolicies policies = result.policies().get(0);
                    listener.phaseStarted(
                            policies.ours().isLedByNetwork()
                                    ? "Replaying the real days"
                                    : input.holdsOut()
                                            ? "Replaying the held-out days"
                                            : "Evaluating on fresh random numbers");
                    List<ReplayState> ends = new ArrayList<>();
                    return new Trained(
                            evaluation(cluster, assortment, history).of(policies, any -> true, seed, ends::add),
                            result.rounds(),
                            result.engine(),
                            folder -> {
                                policies.baselines()
                                        .forEach((id, rules) ->
                                                write(RunFolder.baselineFile(folder, id), rules, ids, Map.of()));
                                write(folder.resolve(RunFolder.POLICY), policies.ours(), ids, Map.of());
                                ends.forEach(end -> end.write(folder.resolve(RunFolder.REPLAY)));
                            },
                            Optional.empty());
                });
            }
        };
    }

    @Override
    public List<Outcome> frontier(List<List<Constraint>> points, TrainingListener listener) {
        List<Problem> problems = points.stream().map(job.problem()::subjectTo).toList();
        ForecastTrainer trainer = new ForecastTrainer(input, job.settings(), problems);
        return job.onItsThreads(() -> {
            // The points may have a limit that the job lacks.
            HistorySplit history = HistorySplit.of(new Assortment(problems.get(0), input.terms()), input);
            List<ForecastPolicies> policies = trainer.train(Cluster.LOCAL, history, listener, Optional.empty())
                    .policies();
            listener.phaseStarted("Evaluating each point");
            return IntStream.range(0, points.size())
                    .mapToObj(point -> evaluation(
                                    Cluster.LOCAL, new Assortment(problems.get(point), input.terms()), history)
                            .of(policies.get(point), any -> true, seed))
                    .toList();
        });
    }

    @Override
    public Bound bound(List<Double> priceGuess, TrainingListener listener) {
        throw new InvalidInputException(
                "There is no bound: it needs a list of all states, and a forecast can take any "
                        + "value. The tuned forecast-rule is the yardstick here; a job with demand_model: fixed can have a bound.");
    }

    @Override
    public Outcome evaluate(RunFolder run, ResolvedJob trained, List<String> products, long fresh, boolean simulate) {
        List<String> drivers =
                trained.forecast().orElseThrow().known().drivers().names();
        if (!drivers.equals(input.known().drivers().names())) {
            throw new InvalidInputException(
                    "The run was trained with "
                            + (drivers.isEmpty() ? "no drivers" : "the drivers " + Words.list(drivers, "and"))
                            + ", but this job's differ. Give it the same columns under problem.drivers, or train a policy for this job.");
        }
        // A job with none of the run's series is more likely the wrong job.
        List<String> known = ids.stream().anyMatch(trained.problem()::has)
                ? ids.stream().filter(trained.problem()::has).toList()
                : ids;
        Map<String, OrderingPolicy> baselines = new LinkedHashMap<>();
        run.baselineIds()
                .forEach(id -> baselines.put(id, run.baseline(id, file -> OrderingPolicyFile.read(file, known))));
        ForecastPolicies policies = new ForecastPolicies(policy(run, known), baselines);
        List<Integer> covers = new Assortment(
                        trained.problem(), trained.forecast().orElseThrow().terms())
                .models().stream().map(StockModel::longestCover).toList();
        for (String id : known) {
            if (assortment.models().get(job.problem().productIndex(id)).longestCover()
                    < covers.get(trained.problem().productIndex(id))) {
                throw new InvalidInputException(
                        "The shelf_life of " + id + " is shorter than the one that "
                                + "its rules were tuned for, so they would order for days that it does not last. Train a policy for this job.");
            }
        }
        boolean same = Stream.of("problem", "constraints", "minimize", "maximize")
                        .allMatch(key -> job.resolved()
                                .path(key)
                                .equals(trained.resolved().path(key)))
                && input.fittedDays() == trained.forecast().orElseThrow().fittedDays();
        HistorySplit history = HistorySplit.of(assortment, input);

        return evaluation(Cluster.LOCAL, assortment, history)
                .of(
                        same ? policies : transferred(policies, trained.problem(), history),
                        wanted(products)::contains,
                        fresh);
    }

    /**
     * Another job's policies, with rules for any new series, and the prices that this job's sales and limits call for.
     */
    private ForecastPolicies transferred(ForecastPolicies policies, Problem trained, HistorySplit history) {
        ForecastPolicies extended = policies.map(policy -> PolicyExtension.of(
                policy,
                series -> trained.has(ids.get(series)),
                limit -> Optional.empty(),
                assortment,
                history,
                job.settings()));
        return StartingPrices.fromRealDays(
                Cluster.LOCAL,
                assortment,
                history,
                job.problem().isCoupled()
                        ? new CoordinationSearch(Cluster.LOCAL, assortment, history, job.settings()).of(extended, true)
                        : extended,
                seed);
    }

    @Override
    public List<Path> exportFiles(ExportFormat format, Path file) {
        return format == ExportFormat.ONNX
                ? List.of(file, OrderingModel.termsBeside(file))
                : JobOperations.super.exportFiles(format, file);
    }

    @Override
    public void act(
            RunFolder run,
            Table states,
            OptionalLong draws,
            BiConsumer<Table.Row, List<String>> actions,
            Consumer<String> notes) {
        OrderingPolicy policy = policy(run, ids);
        List<OrderingPolicy.Orderer> orderers = policy.orderers();
        List<String> absent = policy.recent().stream()
                .filter(name -> states.find(name).isEmpty())
                .toList();
        if (!absent.isEmpty()) {
            notes.accept(
                    "the network also looks at " + Words.list(absent, "and")
                            + ". Without those columns, sales are taken to have been as forecast, with no events. The command order works them out.");
        }
        IntFunction<StateRows.Form> forms = series -> {
            StateLayout layout = assortment.layout(series);
            return new StateRows.Form(layout.names(), policy.recent(), layout.valueNames(), layout::check);
        };
        ObjDoubleConsumer<Table.Row> orders =
                (row, order) -> actions.accept(row, List.of(Words.number(order), Words.number(order) + "=1"));
        if (job.problem().isCoupled()) {
            ForecastActions together = new ForecastActions(assortment, policy);
            StateRows.read(states, job, forms, together::add);
            together.decide(orders);
        } else {
            StateRows.read(
                    states,
                    job,
                    forms,
                    (series, state, row) ->
                            orders.accept(row, assortment.layout(series).order(orderers.get(series), state)));
        }
    }

    @Override
    public void export(
            RunFolder run, List<String> products, ExportFormat format, Path file, Consumer<String> warnings) {
        List<String> some = ids.stream().filter(wanted(products)::contains).toList();
        OrderingPolicy policy = policy(run, some);
        if (format == ExportFormat.ONNX) {
            checkExportable(some);
        }
        switch (format) {
            case ONNX ->
                OrderingModel.write(
                        file,
                        policy,
                        some.stream()
                                .map(job.problem()::productIndex)
                                .map(assortment::series)
                                .toList(),
                        run.provenance());
            case SAFETENSORS -> write(file, policy, some, run.provenance());
            case CSV ->
                throw new InvalidInputException("The policy follows a forecast, which can take any value, so it is "
                        + "not a table. Use --format onnx, or act for the states that you need.");
        }
    }

    /** The model gives each series' order on its own, which must not be taken for one that keeps more than it does. */
    private void checkExportable(List<String> some) {
        String remedy = " Use order or act, or the Java class Run.";
        if (job.problem().isCoupled()) {
            throw new InvalidInputException("This run's products order together, under a limit in every period or a "
                    + "supplier's terms. A model of one product's forecast and stock would break those." + remedy);
        }
        for (String id : some) {
            if (assortment.models().get(job.problem().productIndex(id)).hasShelfTerms()) {
                throw new InvalidInputException(id + " has a shelf_capacity or a min_display, which the model of a "
                        + "forecast would not keep." + remedy);
            }
        }
    }

    @Override
    public DayOrders orders(
            Cluster cluster, RunFolder run, OrderRequest request, Consumer<String> notes, Consumer<String> warnings) {
        return ForecastOrders.of(
                cluster,
                job,
                policy(run, ids),
                run.replay(file -> ReplayState.read(file, assortment)),
                request,
                notes,
                warnings);
    }

    @Override
    public Review review(
            RunFolder run,
            OrderRequest request,
            Optional<LocalDate> from,
            Consumer<String> notes,
            Consumer<String> warnings) {
        return new Reviewer(
                        job,
                        assortment,
                        policy(run, ids),
                        new ShopRecords(job, assortment, request, from, notes, warnings))
                .review();
    }

    private ForecastEvaluation evaluation(Cluster cluster, Assortment limited, HistorySplit history) {
        return new ForecastEvaluation(cluster, input, job.settings(), limited, history);
    }

    private Set<String> wanted(List<String> products) {
        products.forEach(job.problem()::productIndex);
        return Set.copyOf(products.isEmpty() ? ids : products);
    }

    private static OrderingPolicy policy(RunFolder run, List<String> some) {
        return run.policy(file -> OrderingPolicyFile.read(file, some));
    }

    private void write(Path file, OrderingPolicy policy, List<String> some, Map<String, String> provenance) {
        OrderingPolicyFile.write(file, policy, describe(policy, some), provenance);
    }

    private List<ObjectNode> describe(OrderingPolicy policy, List<String> some) {
        return some.stream()
                .map(id -> assortment.describe(job.problem().productIndex(id), policy.prices()))
                .toList();
    }
}

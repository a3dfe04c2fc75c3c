package io.cmdp4j.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModuleRulesTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/test-classes/"))
            .importPackages("io.cmdp4j");

    /** Each may use only those before it. */
    private static final List<String> TRAINER_LAYERS = List.of(
            "lagrangian lp learner exact linear neural controls replay copies log storage coupled onnx rules workers selection training"
                    .split(" ", -1));

    /**
     * This covers the modules that are built after this one too, since Maven lets none use what it does not declare.
     */
    @ParameterizedTest
    @CsvSource({
        "core, ''",
        "envs, core",
        "nn, core",
        "trainers, core nn",
        "gymnasium, core trainers",
        "shop/sales, core",
        "shop/forecast, core sales",
        "shop/replenishment, core envs nn trainers sales forecast",
        "planning, core envs nn trainers gymnasium sales forecast replenishment",
        "console, planning",
        "cli, console",
        "spark, console",
        "benchmarks, cli",
        "dist, cli"
    })
    void aModuleDeclaresOnlyThoseBelowIt(String module, String allowed) throws IOException {
        assertThat(Pattern.compile("<dependency>\\s*<groupId>io.cmdp4j</groupId>\\s*<artifactId>cmdp4j-(\\w+)")
                        .matcher(Files.readString(Call.ROOT.resolve(module).resolve("pom.xml")))
                        .results()
                        .map(found -> found.group(1)))
                .isSubsetOf(allowed.split(" ", -1));
    }

    @Test
    void noInternalPackageLiesOnACircle() {
        slices().matching("io.cmdp4j.(*).internal.(**)")
                .should()
                .beFreeOfCycles()
                .check(CLASSES);
        // The older libraries' public interfaces are what their internals work on. Here the API only calls inward.
        for (String module : List.of("planning", "cli")) {
            slices().matching("io.cmdp4j.(**)")
                    .should()
                    .beFreeOfCycles()
                    .check(CLASSES.that(JavaClass.Predicates.resideInAPackage("io.cmdp4j." + module + "..")));
        }
    }

    @Test
    void theTrainersAreInLayers() {
        String[] packages = TRAINER_LAYERS.stream()
                .map(layer -> "io.cmdp4j.trainers.internal." + layer)
                .toArray(String[]::new);
        classes()
                .that()
                .resideInAPackage("io.cmdp4j.trainers.internal..")
                .should()
                .resideInAnyPackage(packages)
                .check(CLASSES);
        for (int layer = 1; layer < packages.length; layer++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(Arrays.copyOf(packages, layer))
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(packages[layer])
                    .check(CLASSES);
        }
    }

    @Test
    void thePlanningApiShowsNoJacksonType() {
        assertThat(CLASSES.getPackage("io.cmdp4j.planning").getClasses().stream()
                        .flatMap(type -> type.getMembers().stream())
                        .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                        .flatMap(member -> member.getAllInvolvedRawTypes().stream())
                        .map(JavaClass::getName))
                .isNotEmpty()
                .noneMatch(name -> name.startsWith("com.fasterxml"));
    }

    @ParameterizedTest
    @CsvSource({
        "core, org.apache.commons.statistics",
        "envs, io.cmdp4j.core",
        "nn, io.cmdp4j.core ai.djl jdk.incubator.vector",
        "trainers, io.cmdp4j.core io.cmdp4j.nn org.ojalgo org.nd4j ai.onnx com.google.protobuf com.fasterxml.jackson",
        "gymnasium, io.cmdp4j.core io.cmdp4j.trainers com.fasterxml.jackson",
        "sales, io.cmdp4j.core de.siegmar com.fasterxml.aalto javax.xml.stream org.apache.poi org.apache.commons.compress org.apache.parquet org.mozilla.universalchardet",
        "forecast, io.cmdp4j.core io.cmdp4j.sales de.focus_shift",
        "replenishment, io.cmdp4j.core io.cmdp4j.envs io.cmdp4j.nn io.cmdp4j.trainers io.cmdp4j.sales io.cmdp4j.forecast com.fasterxml.jackson",
        "planning, io.cmdp4j com.fasterxml.jackson org.yaml com.google.protobuf",
        "console, io.cmdp4j.core io.cmdp4j.trainers io.cmdp4j.sales io.cmdp4j.planning picocli me.tongfei",
        "cli, io.cmdp4j.core io.cmdp4j.envs io.cmdp4j.trainers io.cmdp4j.sales io.cmdp4j.forecast io.cmdp4j.replenishment io.cmdp4j.planning io.cmdp4j.console picocli com.fasterxml.jackson",
    })
    void aModuleUsesOnlyWhatItMay(String module, String allowed) {
        String[] packages = Arrays.stream(("java org.jspecify io.cmdp4j." + module + " " + allowed).split(" ", -1))
                .map(name -> name + "..")
                .toArray(String[]::new);
        classes()
                .that()
                .resideInAPackage("io.cmdp4j." + module + "..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(packages)
                .check(CLASSES);
    }

    @Test
    void djlIsReachedOnlyThroughTheClassThatTakesItOffline() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.TorchEngine.*")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("ai.djl..")
                .check(CLASSES);
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.(TorchEngine.*|Engines)")
                .should()
                .dependOnClassesThat()
                .haveSimpleName("TorchEngine")
                .check(CLASSES);
    }

    @Test
    void noParallelWorkOfArraysCanWaitForAThreadThatOurPoolsLack() {
        noClasses()
                .should()
                .callMethodWhere(DescribedPredicate.describe(
                        "Arrays.parallel…",
                        call -> call.getTargetOwner().isEquivalentTo(Arrays.class)
                                && call.getName().startsWith("parallel")))
                .check(CLASSES);
    }

    @Test
    void nd4jIsReachedOnlyWhereTheNormalEquationsAreSolved() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.NormalEquations")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.nd4j..")
                .check(CLASSES);
    }
}

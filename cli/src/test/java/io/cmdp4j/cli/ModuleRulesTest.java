package io.cmdp4j.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModuleRulesTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.cmdp4j");

    @ParameterizedTest
    @CsvSource({
        "core, org.apache.commons.statistics",
        "envs, io.cmdp4j.core",
        "nn, io.cmdp4j.core ai.djl jdk.incubator.vector",
        "trainers, io.cmdp4j.core io.cmdp4j.nn org.ojalgo org.nd4j ai.onnx com.google.protobuf com.fasterxml.jackson",
        "planning, io.cmdp4j.core io.cmdp4j.envs io.cmdp4j.nn io.cmdp4j.trainers com.fasterxml.jackson org.yaml de.siegmar org.dhatim com.google.protobuf",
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

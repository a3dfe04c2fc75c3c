package io.cmdp4j.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SettingsTest {
    private enum Order {
        FIFO,
        LIFO
    }

    private static final Key<Integer> SIZE = Key.integer("size", "Units in a box.", 1, 9);

    static Stream<Arguments> mistakes() {
        return Stream.of(
                Arguments.of(SIZE, "0", "size is 0, but must be 1 or more."),
                Arguments.of(SIZE, "10", "size is 10, but must be 9 or less."),
                Arguments.of(SIZE, "1.5", "size is 1.5, but must be a whole number."),
                Arguments.of(SIZE, " ", "size is empty, but must be a whole number."),
                Arguments.of(SIZE, List.of(1, 2), "size is [1, 2], but must be a single value."),
                Arguments.of(SIZE.advising("Leave it out."), "0", "size is 0, but must be 1 or more. Leave it out."),
                Arguments.of(
                        SIZE.requiring(size -> size % 2 == 0, "must be even"), "3", "size is 3, but must be even."),
                Arguments.of(SIZE.list(), "3", "size is 3, but must be a list in square brackets, such as [1, 2]."),
                Arguments.of(SIZE.list(), List.of(1, 0), "size is [1, 0], but must be 1 or more."),
                Arguments.of(Key.number("x", ""), "NaN", "x is NaN, but must be a number."),
                Arguments.of(Key.number("x", ""), "1f", "x is 1f, but must be a number."),
                Arguments.of(Key.number("x", ""), "1e999", "x is 1e999, but must be a number."),
                Arguments.of(Key.nonNegative("x", ""), "-1", "x is -1, but must be 0 or more."),
                Arguments.of(Key.positive("x", ""), "0", "x is 0, but must be above 0."),
                Arguments.of(Key.fraction("x", ""), "1.1", "x is 1.1, but must be from 0 to 1."),
                Arguments.of(Key.flag("x", ""), "yes", "x is yes, but must be true or false."),
                Arguments.of(
                        Key.longInteger("x", ""), "1.5", "x is 1.5, but must be a whole number of at most 18 digits."),
                Arguments.of(Key.choice("x", "", Order.class), "any", "x is any, but must be fifo or lifo."));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void anErrorNamesTheKeyTheValueAndTheRule(Key<?> key, Object written, String message) {
        assertThatThrownBy(() -> Settings.defaults().withWritten(key, written))
                .isInstanceOf(InvalidInputException.class)
                .hasMessage(message);
    }

    @Test
    void valuesFromJavaAreCheckedToo() {
        assertThatThrownBy(() -> Settings.defaults().with(SIZE, 0)).hasMessage("size is 0, but must be 1 or more.");
    }

    @Test
    void aMissingValueIsExplained() {
        assertThatThrownBy(() -> Settings.defaults().get(SIZE))
                .isInstanceOf(InvalidInputException.class)
                .hasMessage("size is missing. Add it: Units in a box.");
    }

    @Test
    void textIsReadLeniently() {
        assertThat(SIZE.read(" 3.0 ")).isEqualTo(3);
        assertThat(SIZE.list().read(List.of("1", 2))).containsExactly(1, 2);
        assertThat(Key.flag("x", "").read("TRUE")).isTrue();
        assertThat(Key.choice("x", "", Order.class).read("Lifo")).isEqualTo(Order.LIFO);
    }

    @Test
    void laterValuesWinAndEarlierSettingsStayAsTheyWere() {
        Key<Integer> key = SIZE.orElse(4);
        Settings first = Settings.defaults().with(key, 2);

        assertThat(first.with(Settings.defaults().with(key, 3)).get(key)).isEqualTo(3);
        assertThat(first.with(Settings.defaults()).get(key)).isEqualTo(2);
        assertThat(Settings.defaults().get(key)).isEqualTo(4);
        assertThat(Settings.defaults().find(key)).isEmpty();
    }

    @Test
    void aValueUnderAnotherKeyOfTheSameNameIsNotPassedOver() {
        Key<Integer> namesake = Key.integer("size", "Units in a crate.", 1, 99).orElse(12);
        Settings settings = Settings.defaults().with(SIZE, 3);

        assertThatThrownBy(() -> settings.get(namesake)).hasMessageStartingWith("size is set with another class's key");
        assertThat(settings.with(namesake, 20).get(namesake)).isEqualTo(20);
    }
}

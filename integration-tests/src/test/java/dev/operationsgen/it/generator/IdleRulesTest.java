package dev.operationsgen.it.generator;

import static com.google.common.truth.Truth.assertThat;

import dev.operationsgen.core.GenerationResult;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An entry of {@code functions} that governs nothing is reported. */
class IdleRulesTest extends Generating {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          false | {name: '*'}, {name: 'up*', access: private}                     | anyone | 'up*' has no effect: '*' on line 5 wins Box.upgrade(), with 'access: public'
          false | {name: 'up*', access: private}, {name: upgrade}                 | anyone | 'up*' has no effect: 'upgrade' on line 5
          false | {name: upgrade, access: private}, {name: 'upgrade()'}           | anyone | 'upgrade' has no effect: 'upgrade()' on line 5
          true  | {name: '*'}, {name: '*', access: private}                       | anyone | '*' has no effect
          false | {name: 'up*', access: private}, {name: '*'}                     | nobody |
          false | {name: upgrade, access: private}, {name: ring}, {name: '*'}     | nobody |
          false | {name: '*'}, {name: 'up*'}                                      | anyone |
          true  | {name: '*'}, {name: 'up*', access: private}                     | nobody |
          """)
  void theWarningNamesTheEntryThatWon(
      boolean catchAllLast, String functions, String access, String warning) throws IOException {
    write("out/Box.json", "['function upgrade()', 'function ring()']");
    GenerationResult result =
        generate(
            "catch_all_last: " + catchAllLast,
            "{contract_name: Box, version: 1.0.0, omit_deploy: true, functions: ["
                + functions
                + "]}");

    assertThat(sourceOf(result, "Box")).containsMatch("\"upgrade\\(\\)\",[^;]*Access." + access);
    assertThat(result.warnings()).hasSize(warning == null ? 0 : 1);
    assertThat(result.warnings().toString()).contains(warning == null ? "" : warning);
  }
}

package dev.operationsgen.runtime.testing;

import static java.util.Objects.requireNonNull;

import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * Gives JUnit 5 tests a {@link TestRuntime} as a parameter, and stops its chains afterwards. Each
 * test has its own, shared with its {@code @BeforeEach} methods. If a constructor or a
 * {@code @BeforeAll} method takes one, the whole class shares that.
 */
public final class TestRuntimeExtension
    implements ParameterResolver, AfterEachCallback, AfterAllCallback {
  private final TestRuntime.Builder settings;

  /** For {@code @ExtendWith}: a runtime with one chain. */
  public TestRuntimeExtension() {
    this(TestRuntime.builder());
  }

  /** For a static field with {@code @RegisterExtension}: a runtime with these settings. */
  public TestRuntimeExtension(TestRuntime.Builder settings) {
    this.settings = requireNonNull(settings, "settings");
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == TestRuntime.class;
  }

  @Override
  public TestRuntime resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return store(context)
        .getOrComputeIfAbsent(TestRuntime.class, key -> settings.start(), TestRuntime.class);
  }

  @Override
  public void afterEach(ExtensionContext context) {
    stop(context);
  }

  @Override
  public void afterAll(ExtensionContext context) {
    stop(context);
  }

  /** A store removes only its own value, never that of the enclosing class. */
  private void stop(ExtensionContext context) {
    TestRuntime runtime = store(context).remove(TestRuntime.class, TestRuntime.class);
    if (runtime != null) {
      runtime.close();
    }
  }

  private ExtensionContext.Store store(ExtensionContext context) {
    return context.getStore(ExtensionContext.Namespace.create(this));
  }
}

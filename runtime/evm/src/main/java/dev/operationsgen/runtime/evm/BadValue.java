package dev.operationsgen.runtime.evm;

/** A value that does not fit its type. It gathers the path to the value on its way up. */
final class BadValue extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String problem;
  private final String path;

  BadValue(String problem) {
    this(problem, "");
  }

  private BadValue(String problem, String path) {
    super(null, null, false, false);
    this.problem = problem;
    this.path = path;
  }

  BadValue inField(String name) {
    return new BadValue(problem, "." + name + path);
  }

  BadValue atIndex(int index) {
    return new BadValue(problem, "[" + index + "]" + path);
  }

  @Override
  public String getMessage() {
    return path.isEmpty()
        ? problem
        : (path.startsWith(".") ? path.substring(1) : path) + ": " + problem;
  }
}

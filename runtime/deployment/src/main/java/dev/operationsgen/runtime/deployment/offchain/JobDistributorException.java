package dev.operationsgen.runtime.deployment.offchain;

import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.internal.Printable;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A request to a Job Distributor has failed. It has changed nothing, unless a subclass says so. */
public class JobDistributorException extends OperationException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception with a message. */
  public JobDistributorException(String message) {
    super(message);
  }

  private JobDistributorException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /** No node, job or proposal has the id. */
  public static final class NotFound extends JobDistributorException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception with a message. */
    public NotFound(String message) {
      super(message);
    }
  }

  /** A change was asked for, and no answer says whether it was made. Look before asking again. */
  public static final class Unanswered extends JobDistributorException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception with a message. */
    public Unanswered(String message) {
      super(message);
    }
  }

  /** Proposing to several nodes has failed for some of them. */
  public static final class Incomplete extends JobDistributorException {
    private static final long serialVersionUID = 1L;

    private final transient Map<String, JobProposal> proposed;
    private final transient Map<String, String> failed;

    /** Creates an exception with what became of each node. */
    public Incomplete(
        Map<String, JobProposal> proposed, Map<String, String> failed, @Nullable Throwable cause) {
      super(
          "proposing the job has failed for "
              + failed.size()
              + " of "
              + (proposed.size() + failed.size())
              + " nodes:"
              + new TreeMap<>(failed)
                  .entrySet().stream()
                      .map(each -> "\n  " + Printable.of(each.getKey()) + ": " + each.getValue())
                      .collect(joining()),
          cause);
      this.proposed = Map.copyOf(proposed);
      this.failed = Map.copyOf(failed);
    }

    /** Returns the proposals that were made, by node. */
    public Map<String, JobProposal> proposed() {
      return proposed;
    }

    /** Returns why each of the other nodes has failed. */
    public Map<String, String> failed() {
      return failed;
    }
  }
}

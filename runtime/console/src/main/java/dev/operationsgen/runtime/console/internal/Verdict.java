package dev.operationsgen.runtime.console.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.deployment.internal.report.Reports;
import java.util.List;

/** How a command has ended, and what it prints under {@code --json}. */
record Verdict(int exitCode, ObjectNode json) {
  static final int OK = 0;
  static final int FAILED = 1;
  static final int BAD_USAGE = 2;
  static final int HAS_WORK = 3;

  static Verdict of(boolean ok, ObjectNode json) {
    return new Verdict(ok ? OK : FAILED, json);
  }

  /** Returns the gravest of several environments'. */
  static Verdict ofAll(List<Verdict> each) {
    boolean ok = each.stream().allMatch(Verdict::isOk);
    int exitCode = ok ? each.stream().mapToInt(Verdict::exitCode).max().orElse(OK) : FAILED;
    return new Verdict(
        exitCode, Reports.objects(Reports.object(), "environments", each, Verdict::json));
  }

  boolean isOk() {
    return exitCode == OK || exitCode == HAS_WORK;
  }
}

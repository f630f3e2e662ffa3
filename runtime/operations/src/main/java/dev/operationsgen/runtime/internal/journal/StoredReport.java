package dev.operationsgen.runtime.internal.journal;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.Definition;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A report in the JSON form of Chainlink's deployments framework. */
public record StoredReport(
    UUID id,
    Definition definition,
    JsonNode output,
    JsonNode input,
    Instant timestamp,
    @Nullable Failure error,
    @Nullable List<UUID> childOperationReports,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String idempotencyKey) {

  /** Why a step failed. */
  public record Failure(String message) {}

  public List<UUID> children() {
    return childOperationReports == null ? List.of() : childOperationReports;
  }
}

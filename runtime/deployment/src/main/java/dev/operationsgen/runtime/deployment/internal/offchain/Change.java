package dev.operationsgen.runtime.deployment.internal.offchain;

import com.fasterxml.jackson.databind.JsonNode;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import java.util.List;
import java.util.Optional;

/**
 * One request that changes a distributor, and how to see afterwards whether it has. Journals keep
 * its id, input and output.
 */
interface Change<O> {
  /**
   * What a distributor showed before the request.
   *
   * @param present the result, if there is nothing to send
   * @param known the ids of the records that cannot be this request's
   */
  record Before<O>(Optional<O> present, List<String> known) {}

  String id();

  JsonNode input();

  Class<O> outputType();

  OffchainChange shown();

  Before<O> lookBefore(JobDistributor distributor);

  O send(JobDistributor distributor);

  /** Returns what the request has made, if the distributor shows it. */
  Optional<O> find(JobDistributor distributor, List<String> known);
}

package dev.operationsgen.runtime.deployment.internal.script;

import dev.operationsgen.runtime.proposals.McmsProposal;
import java.util.List;

/**
 * The proposals that the MCMS multisigs of a chain have yet to execute.
 *
 * @param ahead those behind which a new one goes
 * @param withdrawn those whose steps have been taken out
 */
public record Queued(List<McmsProposal> ahead, List<McmsProposal> withdrawn) {}

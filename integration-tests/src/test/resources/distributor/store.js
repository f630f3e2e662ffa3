// What a Job Distributor keeps, and what each of its methods does with that.
const { status } = require("@grpc/grpc-js");

const LARGEST_PAGE = 3;
const now = () => ({ seconds: Math.floor(Date.now() / 1000), nanos: 0 });
const among = (list, value) => !list?.length || list.includes(value);

function refuse(code, details) {
  throw { code, details };
}

function passes(labels, selectors = []) {
  return selectors.every(({ key, op, value }) => {
    const label = labels.find((each) => each.key === key);
    if (op === 4 || op === 5) return (op === 4) === Boolean(label);
    if (label?.value === undefined || value === undefined) return false;
    const wanted = op < 2 ? [value] : value.split(",").map((part) => part.trim());
    return wanted.includes(label.value) === (op % 2 === 0);
  });
}

module.exports = function newStore() {
  const all = { nodes: [], jobs: [], proposals: [], configs: [] };
  const find = (kind, id) => all[kind].find((each) => each.id === id) ?? refuse(status.NOT_FOUND, `no such id among the ${kind}`);
  const add = (kind, record) => {
    all[kind].push({ id: `${kind.slice(0, -1)}_${all[kind].length + 1}`, ...record });
    return all[kind].at(-1);
  };
  const newest = (jobId) => find("proposals", find("jobs", jobId).proposal_ids.at(-1));

  function propose({ node_id, spec, labels }) {
    const uuid =
      spec.match(/^externalJobID *= *"([0-9a-f-]{36})"$/im)?.[1].toLowerCase() ??
      refuse(status.INVALID_ARGUMENT, "the spec has no externalJobID");
    find("nodes", node_id);
    const job =
      all.jobs.find((each) => each.uuid === uuid && each.node_id === node_id) ??
      add("jobs", { uuid, node_id, labels, proposal_ids: [], created_at: now() });
    const revision = job.proposal_ids.length + 1;
    const later = { later_number: 1.5, later_message: { key: "later" } };
    const proposal = add("proposals", { revision, status: 1, delivery_status: 1, spec, job_id: job.id, created_at: now(), ...later });
    job.proposal_ids.push(proposal.id);
    return { proposal };
  }

  const methods = {
    ListKeypairs: () => ({ keypairs: [{ id: 1, public_key: "ab".repeat(32) }] }),
    RegisterNode: (node) => ({ node: add("nodes", { ...node, is_enabled: true }) }),
    UpdateNode: (changed) => {
      const given = Object.entries(changed).filter(([, value]) => value.length);
      return { node: Object.assign(find("nodes", changed.id), Object.fromEntries(given)) };
    },
    GetNode: ({ id }) => ({ node: find("nodes", id) }),
    EnableNode: ({ id }) => ({ node: Object.assign(find("nodes", id), { is_enabled: true }) }),
    DisableNode: ({ id }) => ({ node: Object.assign(find("nodes", id), { is_enabled: false }) }),
    ListNodes: ({ filter, page_size, page }) => {
      const nodes = all.nodes.filter(
        (node) =>
          among(filter.ids, node.id) &&
          among(filter.public_keys, node.public_key) &&
          passes(node.labels, filter.selectors) &&
          (!filter.enabled || node.is_enabled === (filter.enabled === 1)),
      );
      const size = Math.min(page_size || LARGEST_PAGE, LARGEST_PAGE);
      const first = (Math.max(page, 1) - 1) * size;
      return { nodes: nodes.slice(first, first + size), total_count: nodes.length };
    },
    ListNodeChainConfigs: ({ filter }) => ({ chain_configs: all.configs.filter((each) => among(filter.node_ids, each.node_id)) }),
    ProposeJob: propose,
    BatchProposeJob: ({ node_ids, ...offer }) => {
      const outcomes = { success_responses: {}, failed_responses: {} };
      for (const node_id of node_ids) {
        if (all.nodes.some((node) => node.id === node_id)) outcomes.success_responses[node_id] = propose({ node_id, ...offer });
        else outcomes.failed_responses[node_id] = { error_message: "no such node" };
      }
      return outcomes;
    },
    GetJob: ({ id }) => ({ job: find("jobs", id) }),
    DeleteJob: ({ id }) => ({ job: Object.assign(find("jobs", id), { deleted_at: now() }) }),
    UpdateJob: ({ id, labels }) => ({ job: Object.assign(find("jobs", id), labels.length ? { labels } : {}) }),
    RevokeJob: ({ id }) => {
      if (![1, 4].includes(newest(id).status)) refuse(status.FAILED_PRECONDITION, "it cannot be revoked");
      return { proposal: Object.assign(newest(id), { status: 6 }) };
    },
    ListJobs: ({ filter }) => ({
      jobs: all.jobs.filter(
        (job) =>
          among(filter.ids, job.id) &&
          among(filter.node_ids, job.node_id) &&
          among(filter.uuids, job.uuid) &&
          passes(job.labels, filter.selectors) &&
          (filter.include_deleted || !job.deleted_at),
      ),
    }),
    GetProposal: ({ id }) => ({ proposal: find("proposals", id) }),
    ListProposals: ({ filter }) => ({
      proposals: all.proposals.filter((each) => among(filter.ids, each.id) && among(filter.job_ids, each.job_id)).reverse(),
    }),
  };
  return { all, methods, newest };
};

package dev.operationsgen.it.jobs;

import dev.operationsgen.it.support.Distributor;
import dev.operationsgen.runtime.deployment.internal.offchain.MemoryDistributor;
import dev.operationsgen.runtime.deployment.offchain.ChainConfig;
import dev.operationsgen.runtime.deployment.offchain.JobDistributor;
import dev.operationsgen.runtime.deployment.offchain.JobProposal;
import dev.operationsgen.runtime.jobs.JobDistributorClient;
import org.junit.jupiter.api.Nested;

class DistributorsTest {
  @Nested
  class InMemory extends DistributorContract {
    final MemoryDistributor memory = new MemoryDistributor("");

    @Override
    JobDistributor open() {
      return memory;
    }

    @Override
    void report(ChainConfig expected) {
      memory.report(expected);
    }

    @Override
    void approve(String jobId) {
      memory.decide(jobId, JobProposal.Status.APPROVED);
    }
  }

  abstract static class OverGrpc extends DistributorContract {
    Distributor server;

    @Override
    void report(ChainConfig expected) {
      server.ask(
          "config",
          """
          {'node_id': '%s', 'chain': {'id': 'genesis', 'type': 2}, 'account_address': 'account',
           'account_address_public_key': 'account-key', 'admin_address': 'admin',
           'flux_monitor_config': {'enabled': true}, 'ocr1_config': {'enabled': false, 'multiaddr': 'x'},
           'ocr2_config': {'enabled': true, 'is_bootstrap': true, 'multiaddr': 'host:1',
             'p2p_key_bundle': {'peer_id': 'peer', 'public_key': 'peer-key'},
             'ocr_key_bundle': {'bundle_id': 'bundle', 'config_public_key': 'config', 'offchain_public_key': 'offchain',
               'onchain_signing_address': 'signer', 'onchain_signing_pub_key': 'signer-key'},
             'plugins': {'execute': true, 'mercury': true}, 'forwarder_address': 'forwarder'}}
          """
              .formatted(expected.nodeId()));
    }

    @Override
    void approve(String jobId) {
      server.ask("edit", "{'job': '" + jobId + "', 'status': 2}");
    }
  }

  @Nested
  class InPlaintext extends OverGrpc {
    @Override
    JobDistributor open() throws Exception {
      server = Distributor.empty();
      return server.connect();
    }
  }

  @Nested
  class OverTlsWithAToken extends OverGrpc {
    @Override
    JobDistributor open() throws Exception {
      server = Distributor.empty();
      server.ask("tokens", "['right']");
      return JobDistributorClient.at(server.tls)
          .caFile(server.certificate)
          .token("right")
          .connect();
    }
  }
}

version: 1
chains:
  - {chain_id: 31337, rpc_urls: ["${NODE}"], key: {env: KEY}, timeout_seconds: 3}

# Two local nodes: `anvil`, and `anvil --port 8546 --chain-id 1337`.
version: 1

x-local: &local
  key: {anvil_account: 0}
  multisig: {mcms: "${address:RootMultiSig}", timelock: "${address:Timelock}"}

chains:
  - {<<: *local, name: alpha, chain_id: 31337, rpc_urls: ["${ALPHA_URL:-http://127.0.0.1:8545}"]}
  - {<<: *local, name: beta, chain_id: 1337, rpc_urls: ["${BETA_URL:-http://127.0.0.1:8546}"]}

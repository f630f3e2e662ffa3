# Two local nodes: `anvil`, and `anvil --port 8546 --chain-id 1337`.
version: 1
vars:
  # anvil's accounts number 7 and 8.
  SIGNERS: ["0x14dC79964da2C08b23698B3D3cc7Ca32193d9955", "0x23618e81E3f5cdF7f54C3d65f7FBc0aBf5B21E8f"]

x-local: &local
  key: {anvil_account: 0}
  multisig: {mcms: "${address:RootMultiSig}", timelock: "${address:Timelock}"}

chains:
  - {<<: *local, name: alpha, chain_id: 31337, rpc_urls: ["${ALPHA_URL:-http://127.0.0.1:8545}"]}
  - {<<: *local, name: beta, chain_id: 1337, rpc_urls: ["${BETA_URL:-http://127.0.0.1:8546}"]}

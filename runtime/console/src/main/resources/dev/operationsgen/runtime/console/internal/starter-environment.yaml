# anvil on its usual port. After restarting it, delete what the runs have written into this folder.
version: 1
chains:
  - name: anvil
    chain_id: 31337
    rpc_urls: ["${ANVIL_URL:-http://127.0.0.1:8545}"]
    key: {anvil_account: 0}   # elsewhere: {env: DEPLOYER_KEY} or {keystore: deployer.json}

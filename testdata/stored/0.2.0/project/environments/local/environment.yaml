version: 1
chains:
  - name: alpha
    chain_id: 31337
    rpc_urls: ["${EVM}"]
    key: {env: KEY}
    multisig: {safe: "0x9bAaB117304f7D6517048e371025dB8f89a8DbE5", timelock: "0x2706A171ECb68E0038378D40Dd1d136361d0cB7d"}
  - name: sol
    family: solana
    cluster: local
    rpc_urls: ["${SOL}"]
    key: {env: SOL_KEY}
    multisig: {vault: DNk4KQH3edxkhdRM2dZcSXbi9imRH1nwEY9aScsYE8j1}
offchain: {address: "${DISTRIBUTOR}", plaintext: true}
node_ids: [node_1]

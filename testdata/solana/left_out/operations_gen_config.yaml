version: "1"
chain_family: solana
input: {idl_base_path: idl}
contracts:
  - {contract_name: "*", version: "1.0.0", functions: [{name: "*"}]}

version: "1"
chain_family: solana
input: {idl_base_path: idl}
contracts:
  - {contract_name: Odd, version: "1.0.0", idl_file: ../left_out/idl/odd.json, functions: [{name: undefined}, {name: fien}, {name: fine, alias: at}]}
  - {contract_name: Flag, version: "1.0.0", functions: [{name: a, access: owner}]}
  - {contract_name: Abi, version: "1.0.0"}
  - {contract_name: Endless, version: "1.0.0"}
  - {contract_name: Missing, version: "1.0.0"}
  - {contract_name: Text, version: "1.0.0", idl_file: ../features/idl/old_style.json, program_file: idl/abi.json}
  - {contract_name: Seed, version: "1.0.0"}

version: 1
input: {abi_base_path: contracts, bytecode_base_path: contracts}
output: {base_path: gen, java_package: stored, shared_types: true, enums: true, catch_all_last: true}
contracts:
  - {contract_name: Fixed, version: 1.0.0, functions: [{name: "*"}, {name: open, access: public}, {name: owned, access: private}]}

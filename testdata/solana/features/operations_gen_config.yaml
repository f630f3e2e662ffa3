version: "1"
chain_family: solana
input: {idl_base_path: idl}
output: {java_package: fixtures}
contracts:
  - contract_name: Showcase
    version: "1.0.0"
    functions:
      - {name: "*"}
      - {name: setPaused, access: private, alias: pause}
  - {contract_name: OldStyle, version: "1.0.0", omit_deploy: true, functions: [{name: "*"}]}

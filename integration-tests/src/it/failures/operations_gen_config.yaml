version: 1
input:
  base_path: ${inputs}
output:
  base_path: overridden
contracts:
  - {contract_name: Token, version: 1.0.0, functions: [{name: "*"}]}

version: 1
input:
  base_path: ${inputs}
output:
  base_path: src/generated/java
contracts:
  - {contract_name: Vault, version: 1.0.0, functions: [{name: "*"}]}

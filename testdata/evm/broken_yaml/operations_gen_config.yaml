version: "1.0.0"
contracts:
  - contract_name: Vault
   version: "1.0.0"

version: "1.0.0"
input:
  abi_base_path: abi
  bytecode_base_path: bytecode
output:
  java_package: com.example.chain
contracts:
  - contract_name: Vault
    version: "1.0.0"
    functions:
      - name: setLimit
        access: owner
      - name: transferOwnership
        access: owner
      - name: limitOf
      - name: deposit
      - name: withdraw

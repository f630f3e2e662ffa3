version: "1.0.0"
input:
  abi_base_path: [abi, ../vault/abi]
  bytecode_base_path: ../vault/bytecode
outptu: {}
contracts:
  - contract_name: Vault
    version: "1.0.0"
    functions:
      - name: setLimt
      - name: setFee
        acess: owner
      - name: pause
        access: onwer
      - name: sweep
        access: role
      - name: deposit
        role: PAUSER_ROLE
      - name: add(uint16,bool)
      - name: add
        alias: plus
      - name: withdraw
        access: workflows_owner
      - name: label
        alias: address
  - contract_name: Vault
    version: "1.0.0"
  - contract_name: Missing
    version: "1.0.0"
  - contract_name: Token
    version: "1.0.1"
  - contract_name: Token
    version: "1.0.0"
    package_name: ../token
  - contract_name: Broken
    version: "1.0.0"
  - contract_name: Token
    version: "1.0.0"
    omit_deploy: true
    deploy_contract_types: [A, A]
    functions:
      - name: mint
        access: owner
      - name: mint
      - name: transfer
        access: authorized
  - contract_name: Token
    version: latest
    gobindings_package: example/bindings
    zksync_bytecode: TokenZk
  - contract_name: Undeployable
    version: "1.0.0"
    version: "2.0.0"
    functions:
      - name: odd

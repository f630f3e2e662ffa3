version: "1.0.0"
input:
  abi_base_path: abi
  bytecode_base_path: bytecode
output:
  java_package: fixtures
contracts:
  - contract_name: Token
    version: "1.0.0"
    functions:
      - name: "*"
      - name: mint
        access: owner
      - name: transferOwnership
        access: owner

  - contract_name: Vault
    version: "1.0.0"
    functions:
      - name: set*
        access: owner
      - name: "*"
      - name: transferOwnership
        access: owner
      - name: authorize
        access: owner
      - name: grantRole
        access: role
        role: DEFAULT_ADMIN_ROLE
      - name: pause
        access: role
        role: PAUSER_ROLE
      - name: setFee
        access: authorized
      - name: upsertWorkflow
        access: workflows_owner
      - name: deleteWorkflows
        access: workflows_owner
      - name: sweep
        access: private

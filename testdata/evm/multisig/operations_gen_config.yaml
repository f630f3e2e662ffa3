# The older spellings, and one bytecode under several types.
version: "1.0"
input:
  base_path: .
output:
  java_package: fixtures
contracts:
  - contract_name: RootMultiSig
    version: "1.0.0"
    deploy_contract_types: [ProposerMultiSig, CancellerMultiSig]
    functions:
      - name: setConfig
        access: owner
      - name: getopcount
  - contract_name: Timelock
    version: "1.0.0"
    functions:
      - name: getTimestamp(bytes32)
        alias: readyAt
  - contract_name: Forwarder
    version: "1.0.0"
  - contract_name: ForwarderInterface
    version: "1.0.0-dev"
    version_path: v1_0_0
    package_name: native
    abi_file: forwarder.json
    no_deployment: true
    functions: []

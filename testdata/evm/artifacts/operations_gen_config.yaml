# solc's standard JSON, found by a pattern, with NatSpec, a library and an interface.
version: "1"
input:
  artifacts_path: solc
output:
  java_package: fixtures
contracts:
  - contract_name: "*"
    version: "1.0.0"
    functions:
      - name: "*"

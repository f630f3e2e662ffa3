# Structs that two contracts share, and enums from solc's AST.
version: "1"
input:
  artifacts_path: solc
output:
  java_package: declared
  shared_types: true
  enums: true
  catch_all_last: true
contracts:
  - contract_name: "*"
    version: "1.0.0"
    functions:
      - name: "*"
      - name: "conf*"
        access: auto

# Which contracts operations-gen writes Java for. Paths are relative to this file.
# For completion in an editor, save the output of `operations-gen schema` and point the editor at it.
version: "1.0.0"

input:
{{input}}

output:
  # The source root to write to. Without it: target/generated-sources/operations.
  {{comment_in_maven}}base_path: src/generated/java
  # The prefix of every generated package.
  java_package: contracts
  # A struct is one record for all contracts.
  shared_types: true
  # Enums are Java enums. Foundry needs `ast = true` for that.
  enums: true
  # The pattern "*" yields to every other entry of `functions`, above it or below.
  catch_all_last: true

# "*" takes every function as public: a bundle sends each write itself. Give a write the rule
# that guards it, and a bundle prepares it for a multisig whenever the deployer may not send it:
#
#   - name: setLimit
#     access: owner    # or: auto, private, role (with role: MINTER_ROLE), authorized, workflows_owner
contracts:
{{contracts}}

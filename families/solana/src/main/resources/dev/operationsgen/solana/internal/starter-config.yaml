# Which programs operations-gen writes Java for. Paths are relative to this file.
# For completion in an editor, save the output of `operations-gen schema` and point the editor at it.
version: "1.0.0"
chain_family: solana

input:
{{input}}

output:
  # The source root to write to. Without it: target/generated-sources/operations.
  {{comment_in_maven}}base_path: src/generated/java
  # The prefix of every generated package.
  java_package: programs
  # The pattern "*" yields to every other entry of `functions`, above it or below.
  catch_all_last: true

# "*" takes every instruction. A bundle sends one if it has the keypairs of all its signers, and
# otherwise prepares it for a multisig. With `access: private`, it is always prepared.
contracts:
{{contracts}}

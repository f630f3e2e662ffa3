# What is deployed and done, in order. `operations check` finds every error, and `operations plan`
# shows what would be sent. An id names a step for good: once it has run, add a new one below it.
#
#   - id: 0002-limit
#     chains: all
#     calls:
#       - write: Vault.setLimit
#         args: {who: "${deployer}", limit: 2.5 ether}
version: 1
{{steps}}

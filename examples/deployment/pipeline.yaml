version: 1
vars:
  # The accounts are anvil's numbers 1 and 2.
  ALICE: "0x70997970C51812dc3A010C7d01b50e0d17dc79C8"
  BOB: "0x3C44CdDdB6a900fa2b585dd299e03d12FA4293BC"
  # Its numbers 7 and 8.
  SIGNERS: ["0x14dC79964da2C08b23698B3D3cc7Ca32193d9955", "0x23618e81E3f5cdF7f54C3d65f7FBc0aBf5B21E8f"]
  LIMIT: 5_000

steps:
  - id: 0001-launch
    description: Deploys a token and its vault, and hands both to a timelock
    chains: all
    changeset: com.example.Launch
    config:
      signers: "${SIGNERS}"
      delay: PT24H
      tokenName: Example Token
      funds: 1_000_000e18
      allowance: {who: "${ALICE}", limit: 100}

  # The timelock owns the vault by now, so this write comes out as a proposal.
  - id: 0002-raise-limit
    description: Lets Alice withdraw more
    chains: all
    calls:
      - write: TokenVault.setLimit
        args: {who: "${ALICE}", limit: "${LIMIT}"}
      - read: TokenVault.limitOf
        args: ["${ALICE}"]
        equals: "${LIMIT}"

  - id: 0003-rewards
    description: Deploys a second token, once the limit is in force
    chains: all
    together: true
    calls:
      - deploy: Token
        qualifier: rewards
        args: [Rewards, 0]
      - write: Token.mint
        qualifier: rewards
        args: ["${ALICE}", 2.5 ether]
      - write: Token.mint
        qualifier: rewards
        args: ["${BOB}", 1 ether]

# The accounts are anvil's numbers 7, 8 and 1.
signers:
  - "0x14dC79964da2C08b23698B3D3cc7Ca32193d9955"
  - "0x23618e81E3f5cdF7f54C3d65f7FBc0aBf5B21E8f"
delay: PT24H
tokenName: Example Token
funds: 1000000000000000000000000
allowance:
  who: "0x70997970C51812dc3A010C7d01b50e0d17dc79C8"
  limit: 100

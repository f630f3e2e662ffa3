version: 1
vars: {LIMIT: 2.5 ether}
steps:
  - id: deploy
    chains: alpha
    calls:
      - {deploy: Fixed, salt: {text: stored}}
      - {transfer: "${multisig}", value: 1 gwei}
  - id: open
    chains: alpha
    for: [alice, 7]
    when: {read: Fixed.get, equals: 0}
    calls: [{write: Fixed.open, args: ["${item}"]}]
  - id: never
    chains: alpha
    when: {read: Fixed.get, equals: 1}
    calls: [{write: Fixed.open, args: [never]}]
  - id: feed
    chains: alpha
    calls: [{propose: jobs/feed.toml, labels: {product: feeds}}]
  - id: pay
    chains: sol
    calls: [{transfer: HzMATNpWAD92fdsUT7rSRLJ1SywyPDTMA57J2VGPNK62, value: 1 SOL}]
  - id: spend
    chains: sol
    calls: [{transfer: HzMATNpWAD92fdsUT7rSRLJ1SywyPDTMA57J2VGPNK62, value: 2 SOL, for_multisig: true}]
  - id: owned
    chains: alpha
    depends_on: [deploy]
    description: Waits for the Safe and its timelock
    calls:
      - {write: Fixed.owned, args: {number: "${LIMIT}"}}
      - {read: Fixed.get, equals: 0}

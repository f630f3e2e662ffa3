version: 1
input: {abi_base_path: .}
output: {base_path: gen}
contracts: [{contract_name: Gone, version: 1.0.0, omit_deploy: true}]

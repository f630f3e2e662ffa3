# Awkward names and types, one contract per file.
version: "1.0.0"
output:
  java_package: hard
x-all: &all
  version: "1.0.0"
  omit_deploy: true
  functions:
    - name: "*"
contracts:
  - {<<: *all, contract_name: CaseTwins, artifact: abi/case_twins.json}
  - {<<: *all, contract_name: CommentAndEscapeText, artifact: abi/comment_and_escape_text.json}
  - {<<: *all, contract_name: CustomErrors, artifact: abi/custom_errors.json}
  - {<<: *all, contract_name: DerivedNameClash, artifact: abi/derived_name_clash.json}
  - {<<: *all, contract_name: DollarNames, artifact: abi/dollar_names.json}
  - {<<: *all, contract_name: EmptyAbi, artifact: abi/empty_abi.json}
  - {<<: *all, contract_name: EventsOverloaded, artifact: abi/events_overloaded.json}
  - {<<: *all, contract_name: EventsTopics, artifact: abi/events_topics.json}
  - {<<: *all, contract_name: FunctionAndFixedTypes, artifact: abi/function_and_fixed_types.json}
  - {<<: *all, contract_name: JavaKeywords, artifact: abi/java_keywords.json}
  - {<<: *all, contract_name: LibraryTypes, artifact: abi/library_types.json}
  - {<<: *all, contract_name: MutabilityAndEntryPoints, artifact: abi/mutability_and_entry_points.json}
  - {<<: *all, contract_name: NestedArrays, artifact: abi/nested_arrays.json}
  - {<<: *all, contract_name: NestedStructs, artifact: abi/nested_structs.json}
  - {<<: *all, contract_name: OverloadErasure, artifact: abi/overload_erasure.json}
  - {<<: *all, contract_name: OverloadIntWidth, artifact: abi/overload_int_width.json}
  - {<<: *all, contract_name: OverloadSuffixClash, artifact: abi/overload_suffix_clash.json}
  - {<<: *all, contract_name: RecordForbiddenComponents, artifact: abi/record_forbidden_components.json}
  - {<<: *all, contract_name: RestrictedIdentifiers, artifact: abi/restricted_identifiers.json}
  - {<<: *all, contract_name: Solc04Tuples, artifact: abi/solc_04_tuples.json}
  - {<<: *all, contract_name: Struct130Uint64, artifact: abi/struct_130_uint64.json}
  - {<<: *all, contract_name: Struct260Bool, artifact: abi/struct_260_bool.json}
  - {<<: *all, contract_name: StructNamedAsContract, artifact: abi/struct_named_as_contract.json}
  - {<<: *all, contract_name: StructSameShortName, artifact: abi/struct_same_short_name.json}
  - {<<: *all, contract_name: StructShadowsJavaTypes, artifact: abi/struct_shadows_java_types.json}
  - {<<: *all, contract_name: UnderscoreTwins, artifact: abi/underscore_twins.json}
  - {<<: *all, contract_name: UnnamedParams, artifact: abi/unnamed_params.json}
  - {<<: *all, contract_name: ValueTypeEdges, artifact: abi/value_type_edges.json}
  - {<<: *all, contract_name: VyperLegacy, artifact: abi/vyper_legacy.json}
  - {<<: *all, contract_name: WrapperMemberNames, artifact: abi/wrapper_member_names.json}

package dev.operationsgen.evm.internal.emit;

/**
 * The types that generated code names. The generator does not depend on the runtime, so they are
 * spelt here.
 */
enum Api {
  STRING("java.lang", "String"),
  VOID("java.lang", "Void"),
  BOOLEAN("java.lang", "Boolean"),
  INTEGER("java.lang", "Integer"),
  LONG("java.lang", "Long"),
  OVERRIDE("java.lang", "Override"),
  LIST("java.util", "List"),
  BIG_INTEGER("java.math", "BigInteger"),
  BIG_DECIMAL("java.math", "BigDecimal"),
  ADDRESS_REF("dev.operationsgen.runtime", "AddressRef"),
  TYPE_AND_VERSION("dev.operationsgen.runtime", "TypeAndVersion"),
  ABI_CODEC("AbiCodec"),
  ABI_DRAFT("AbiDraft"),
  ABI_RECORD("AbiRecord"),
  ABI_TUPLE("AbiTuple"),
  ABI_VALUES("AbiValues"),
  ACCESS("Access"),
  ADDRESS("Address"),
  BOUND_CONTRACT("BoundContract"),
  BYTES("Bytes"),
  CONTRACT_CONSTRUCTOR("ContractConstructor"),
  CONTRACT_ENTRY_POINT("ContractEntryPoint"),
  CONTRACT_ERROR("ContractError"),
  CONTRACT_EVENT("ContractEvent"),
  CONTRACT_FUNCTION("ContractFunction"),
  CONTRACT_OPERATION("ContractOperation"),
  CONTRACT_TYPE("ContractType"),
  DEPLOY_CALL("DeployCall"),
  EVENT_QUERY("EventQuery"),
  EVM_CHAIN("EvmChain"),
  INDEXED_FIELD("IndexedField"),
  PAYABLE_CALL("PayableCall"),
  PAYABLE_DEPLOY_CALL("PayableDeployCall"),
  READ_CALL("ReadCall"),
  WRITE_CALL("WriteCall");

  final String javaPackage;
  final String simpleName;

  Api(String javaPackage, String simpleName) {
    this.javaPackage = javaPackage;
    this.simpleName = simpleName;
  }

  Api(String simpleName) {
    this("dev.operationsgen.runtime.evm", simpleName);
  }
}

package dev.operationsgen.evm.internal.emit;

import com.palantir.javapoet.ClassName;

/**
 * The types that generated code names. The generator does not depend on the runtime, so they are
 * spelt here.
 */
final class Api {
  static final ClassName STRING = ClassName.get("java.lang", "String");
  static final ClassName VOID = ClassName.get("java.lang", "Void");
  static final ClassName LIST = ClassName.get("java.util", "List");
  static final ClassName BIG_INTEGER = ClassName.get("java.math", "BigInteger");
  static final ClassName BIG_DECIMAL = ClassName.get("java.math", "BigDecimal");
  static final ClassName ADDRESS_REF = ClassName.get("dev.operationsgen.runtime", "AddressRef");
  static final ClassName TYPE_AND_VERSION =
      ClassName.get("dev.operationsgen.runtime", "TypeAndVersion");
  static final ClassName ABI_CODEC = evm("AbiCodec");
  static final ClassName ABI_DRAFT = evm("AbiDraft");
  static final ClassName ABI_RECORD = evm("AbiRecord");
  static final ClassName ABI_TUPLE = evm("AbiTuple");
  static final ClassName ABI_VALUES = evm("AbiValues");
  static final ClassName ACCESS = evm("Access");
  static final ClassName ADDRESS = evm("Address");
  static final ClassName BOUND_CONTRACT = evm("BoundContract");
  static final ClassName BYTES = evm("Bytes");
  static final ClassName CONTRACT_CONSTRUCTOR = evm("ContractConstructor");
  static final ClassName CONTRACT_ENTRY_POINT = evm("ContractEntryPoint");
  static final ClassName CONTRACT_ERROR = evm("ContractError");
  static final ClassName CONTRACT_EVENT = evm("ContractEvent");
  static final ClassName CONTRACT_FUNCTION = evm("ContractFunction");
  static final ClassName CONTRACT_OPERATION = evm("ContractOperation");
  static final ClassName CONTRACT_TYPE = evm("ContractType");
  static final ClassName DEPLOY_CALL = evm("DeployCall");
  static final ClassName EVENT_QUERY = evm("EventQuery");
  static final ClassName EVM_CHAIN = evm("EvmChain");
  static final ClassName INDEXED_FIELD = evm("IndexedField");
  static final ClassName PAYABLE_CALL = evm("PayableCall");
  static final ClassName PAYABLE_DEPLOY_CALL = evm("PayableDeployCall");
  static final ClassName READ_CALL = evm("ReadCall");
  static final ClassName WRITE_CALL = evm("WriteCall");

  private Api() {}

  private static ClassName evm(String name) {
    return ClassName.get("dev.operationsgen.runtime.evm", name);
  }
}

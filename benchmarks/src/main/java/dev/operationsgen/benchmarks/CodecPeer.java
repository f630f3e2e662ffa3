package dev.operationsgen.benchmarks;

import java.math.BigInteger;
import java.util.List;

/** web3j's wrappers, and the values that all contestants encode. */
public interface CodecPeer {
  String ACCOUNT = "0x5FbDB2315678afecb367f032d93F642f64180aa3";
  BigInteger AMOUNT = BigInteger.TEN.pow(24);
  String LABEL = "a policy's label";
  int POLICIES = 8;
  int WINDOWS = 3;

  String encodeTransfer();

  List<?> decodeTransfer(String arguments);

  String encodePolicies();

  List<?> decodePolicies(String result);
}

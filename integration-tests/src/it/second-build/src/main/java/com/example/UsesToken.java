package com.example;

import v1_0_0.operations.token.Token;

final class UsesToken {
  static final String ID = Token.MINT.id();

  private UsesToken() {}
}

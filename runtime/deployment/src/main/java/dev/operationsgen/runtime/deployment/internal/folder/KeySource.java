package dev.operationsgen.runtime.deployment.internal.folder;

import dev.operationsgen.runtime.evm.Signer;
import dev.operationsgen.runtime.evm.internal.anvil.DevAccounts;
import dev.operationsgen.runtime.internal.json.Document;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a chain's key comes from. Equal sources give the same key. */
public sealed interface KeySource {
  List<String> KEYS = List.of("env", "keystore", "password_env", "anvil_account");

  /** Reads the key; the value is the one that named this source. */
  Signer signer(Secrets secrets, Document.Value key);

  /** A variable that holds the key in hex. */
  record Variable(String name) implements KeySource {
    @Override
    public Signer signer(Secrets secrets, Document.Value key) {
      Document.Value at = key.get("env");
      return at.checked(() -> Signer.fromPrivateKey(secrets.variable(name, at)));
    }
  }

  /** An encrypted file. */
  record Keystore(Path file, @Nullable String passwordVariable) implements KeySource {
    @Override
    public Signer signer(Secrets secrets, Document.Value key) {
      String password =
          Optional.ofNullable(passwordVariable)
              .map(secrets.variables()::get)
              .or(() -> secrets.passwords().apply(file))
              .orElseGet(
                  () -> {
                    if (passwordVariable == null) {
                      throw key.error(
                          "nobody can be asked for the keystore's password; give 'password_env'");
                    }
                    return secrets.variable(passwordVariable, key.get("password_env"));
                  });
      return key.checked(() -> Signer.fromKeystore(file, password));
    }
  }

  /** One of the accounts that local nodes fund, whose keys are public. */
  record DevAccount(int index) implements KeySource {
    @Override
    public Signer signer(Secrets secrets, Document.Value key) {
      return DevAccounts.signer(index);
    }
  }

  static KeySource read(Path folder, Document.Value key) {
    if (!key.json().isObject()
        || Stream.of("env", "keystore", "anvil_account")
                .filter(key.only(KEYS.toArray(String[]::new))::has)
                .count()
            != 1) {
      throw key.error(
          "must say where the key comes from, and never hold it: one of 'env', 'keystore' and 'anvil_account'");
    }
    if (key.has("env")) {
      return new Variable(name(key.only("env").get("env")));
    } else if (key.has("anvil_account")) {
      return new DevAccount(key.only("anvil_account").get("anvil_account").unsigned(8).intValue());
    }
    return new Keystore(
        EnvironmentFile.path(folder, key.get("keystore")),
        key.get("password_env").optional().map(KeySource::name).orElse(null));
  }

  private static String name(Document.Value variable) {
    return Secrets.requireName(variable.text(), variable);
  }
}

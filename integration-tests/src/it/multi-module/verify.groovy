def log = new File(basedir, 'build.log').text
assert !log.contains('not marked as thread-safe') && !log.contains('@threadSafe')
assert log.contains('names no output folder')
assert new File(basedir, 'token/target/classes/v1_0_0/operations/token/Token.class').file
assert new File(basedir, 'vault/src/generated/java/v1_0_0/operations/vault/Vault.java').file
assert new File(basedir, 'vault/target/classes/v1_0_0/operations/vault/Vault.class').file

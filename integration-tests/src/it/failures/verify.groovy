def log = new File(basedir, 'build.log').text
assert log.contains('missing: gen/v1_0_0/operations/token/Token.java')
assert log.contains("bad.yaml:5:63: function 'mnit' is not in the ABI of Token; did you mean 'mint'?")
assert new File(basedir, 'target/classes/v1_0_0/operations/token/Token.class').file
assert !new File(basedir, 'overridden').exists()

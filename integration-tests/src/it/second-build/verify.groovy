def log = new File(basedir, 'build.log').text
assert log.contains('names the project root as its output folder, so the output goes to')
assert log.count('Token 1.0.0: generated') == 1
assert log.count('Compiling 2 source files') == 1
assert log.count('Nothing to compile') == 2
assert new File(basedir, 'target/generated-sources/operations/v1_0_0/operations/token/Token.java').file
assert new File(basedir, 'target/classes/v1_0_0/operations/token/Token.class').file

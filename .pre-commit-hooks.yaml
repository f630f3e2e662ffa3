- id: operations-gen
  name: operations-gen
  description: Regenerates and stages typed Java operations. Needs JDK 17 or later and Maven.
  entry: bin/operations-gen hook
  language: script
  pass_filenames: false
  always_run: true
  require_serial: true

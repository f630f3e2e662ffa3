#!/bin/sh
# Runs the hook that was here before operations-gen was installed, if there was one.
earlier="$(dirname "$0")/pre-commit.before-operations-gen"
if [ -x "$earlier" ]; then
  exec "$earlier" "$@"
fi

#!/bin/sh
# Runs the hook that was here before operations-gen was installed, if there was one.
earlier="$(CDPATH= cd "$(dirname "$0")" && pwd -P).before-operations-gen/pre-commit"
if [ -x "$earlier" ]; then
  exec "$earlier" "$@"
fi

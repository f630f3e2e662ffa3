# >>> operations-gen {{config}}
# Regenerates and stages the operations of one config. To uninstall, delete this block.
if [ -f {{config}} ]; then
  if [ -n "${OPERATIONS_GEN:-}" ]; then
    "$OPERATIONS_GEN" hook {{arguments}} || exit 1
  else
    {{command}} hook {{arguments}} || exit 1
  fi
fi
# <<< operations-gen {{config}}

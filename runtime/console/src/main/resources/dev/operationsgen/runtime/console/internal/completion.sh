# Completion for operations in bash and zsh. Load it with:
#   source <(operations completion)
if [ -n "${ZSH_VERSION:-}" ] && ! whence complete > /dev/null; then
  whence compdef > /dev/null || { autoload -U compinit; compinit; }
  autoload -U bashcompinit
  bashcompinit
fi

_operations() {
  local typed="" words="" i=1
  COMPREPLY=()
  while [ "$i" -lt "$COMP_CWORD" ]; do
    typed="$typed${COMP_WORDS[i]} "
    i=$((i + 1))
  done
  case "$typed" in
{{cases}}
  esac
  case "${COMP_WORDS[COMP_CWORD - 1]}" in
    {{valued}}) return ;;
    -e | --env) words=$(ls environments 2> /dev/null | grep '^[[:alnum:]_.-]*$') ;;
    *) case "${COMP_WORDS[COMP_CWORD]}:$words" in -*) ;; *:--*) return ;; esac ;;
  esac
  COMPREPLY=($(compgen -W "$words" -- "${COMP_WORDS[COMP_CWORD]}"))
}

complete -o default -F _operations operations

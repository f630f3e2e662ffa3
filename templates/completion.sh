# Completion for operations-gen in bash and zsh. Load it with:
#   source <(operations-gen completion)
if [ -n "${ZSH_VERSION:-}" ]; then
  whence compdef > /dev/null || { autoload -U compinit && compinit; }
  autoload -U bashcompinit && bashcompinit
fi

_operations_gen() {
  local current="${COMP_WORDS[COMP_CWORD]}" previous="${COMP_WORDS[COMP_CWORD - 1]}" words word
  COMPREPLY=()
  case "$previous" in
    -config | --config | --var | --only) return ;;
  esac
  words="{{words}}"
  for word in "${COMP_WORDS[@]:1:$((COMP_CWORD - 1))}"; do
    case "$word" in
{{cases}}
    esac
  done
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}

complete -o default -F _operations_gen operations-gen

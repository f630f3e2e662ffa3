# Answers a run of the generator that would change nothing, from the stamp that its last one has left.
# Stamp.java writes that. Whatever is in doubt here is left to the generator.

# stamp_for ARGUMENT...: sets $stamp to the file for this command, or to nothing without a cache folder.
stamp_for() {
  local cache=${XDG_CACHE_HOME:-${HOME:+$HOME/.cache}} terminal=
  stamp=
  [[ $cache == /* ]] || return 0
  [[ -t 0 && -t 1 ]] && terminal=${TERM:-}/${NO_COLOR:-}
  stamp=$(printf '%s\0' "$PWD" "$jar" "$java" "$terminal" "${JAVA_OPTS:-}" "${JAVA_TOOL_OPTIONS:-}" \
    "${JDK_JAVA_OPTIONS:-}" "${_JAVA_OPTIONS:-}" "${LC_ALL:-${LC_CTYPE:-${LANG:-}}}" "$@" | cksum) || return 0
  stamp=$cache/operations-gen/unchanged-1/${stamp// /-}
}

listing_of() {
  case $OSTYPE in
    darwin* | *bsd*) LC_ALL=C exec stat -L -f '%i %z %.9Fm %.9Fc' -- "$@" ;;
    *) LC_ALL=C exec stat -L -c '%i %s %.9Y %.9Z' -- "$@" ;;
  esac
}

# The hook has work if one of the paths differs from git's index, or any file is deleted.
git_has_nothing_to_stage() {
  local entries entry
  [[ ${GIT_INDEX_FILE:-} != *next-index-* ]] || return 1
  entries=$(git status --porcelain -z --no-renames --untracked-files=all | tr '\0' '\n') || return 1
  for entry in $entries; do
    [[ ${entry:1:1} == ' ' ]] || [[ ${entry:1:1} != D && $'\n'$1 != *$'\n'"${entry:3}"$'\n'* ]] || return 1
  done
}

# answer_if_unchanged STAMP
# Its own variables start with an underscore, so as not to hide those that a config uses.
# shellcheck disable=SC2086,SC2154 # The lists are split at line breaks, and set by read.
answer_if_unchanged() (
  for _part in _folder _variables _absent _present _listing _in_git _output; do
    IFS= read -r -d '' "$_part" || exit 1
  done < "$1"
  set -f
  IFS=$'\n'
  [[ . -ef $_folder ]] || exit 1
  for _line in $_variables; do
    _name=${_line%%=*}
    [[ ${!_name:-} == "${_line#*=}" ]] || exit 1
  done
  for _line in $_absent; do
    [[ ! -e $_line ]] || exit 1
  done
  [[ $(listing_of $_present)$'\n' == "$_listing" ]] || exit 1
  [[ -z $_in_git ]] || git_has_nothing_to_stage "$_in_git" || exit 1
  printf '%s' "$_output"
) 2> /dev/null

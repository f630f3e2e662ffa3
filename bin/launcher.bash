# What the launchers share. Each sets $root, $name and, for a clone, $target first.

# The release archive has its jars built, and stays as it is: what a launcher makes goes into the user's cache.
if [[ -f $root/lib/build ]]; then
  released=yes
  root=$(cd "$root" && pwd -P)
  jar=$root/lib/$name.jar
  target=$(cksum <<< "$root $(< "$root/lib/build")")
  target=${XDG_CACHE_HOME:-${HOME:-}/.cache}/operations-gen/launcher-${target%% *}
  [[ -d $target ]] || mkdir -p "$target" 2> /dev/null || target=$root/lib
else
  released=
  jar=$target/$name.jar
fi
archive=$target/$name.jsa

if [[ -n ${JAVA_HOME:-} ]]; then
  java=$JAVA_HOME/bin/java
elif hash java 2> /dev/null; then
  java=${BASH_CMDS[java]:-$(command -v java)}
else
  echo "$name: needs Java 17 or later; put java on the PATH or set JAVA_HOME" >&2
  exit 1
fi

# Under the C locale the JVM cannot spell a file name that has an accent.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
  C | POSIX) [[ $OSTYPE == darwin* ]] || export LC_ALL=C.UTF-8 ;;
esac

# A run is too short for the optimising compiler, or for much inlining, to pay off.
options=(-XX:TieredStopAtLevel=1 -XX:C1MaxInlineSize=12 -XX:-UsePerfData -Xmn32m -Xlog:disable)
# Large pages save most faults of a fresh heap. A JVM warns where they cannot be had.
if [[ -r /sys/kernel/mm/transparent_hugepage/enabled && $(< /sys/kernel/mm/transparent_hugepage/enabled) == *'[madvise]'* ]]; then
  options+=(-XX:+UseTransparentHugePages)
fi

# is_stale FILE SOURCE...
is_stale() {
  [[ ! -f $1 || -n $(find "${@:2}" -newer "$1" -print -quit) ]]
}

archive_is_stale() {
  [[ ! $archive -nt $jar || ! $java -ef $archive.java || $java -nt $archive ]]
}

# A class-data archive of a rehearsal saves loading and verifying those classes at each start.
# rehearse CLASS ARGUMENT...
rehearse() {
  {
    "$java" "${options[@]}" -XX:DumpLoadedClassList="$archive.classes" -cp "$jar" "$@" &&
      "$java" -Xshare:dump -XX:SharedClassListFile="$archive.classes" -XX:SharedArchiveFile="$archive.new" -cp "$jar"
  } < /dev/null > /dev/null 2>&1 || rm -f "$archive.new"
  [[ -f $archive.new ]] || : > "$archive.new"
  mv -f "$archive.new" "$archive"
  ln -sf "$java" "$archive.java"
}

# locked FOLDER COMMAND...: runs it while no other launcher builds in that folder.
locked() {
  mkdir -p "$1"
  local holder
  lock=$1/build.lock
  until ln -s "$$" "$lock" 2> /dev/null; do
    if holder=$(readlink "$lock") && ! kill -0 "$holder" 2> /dev/null; then rm -f "$lock"; fi
    sleep 0.2
  done
  trap 'rm -f "$lock"' EXIT
  "${@:2}"
  rm -f "$lock"
  trap - EXIT
}

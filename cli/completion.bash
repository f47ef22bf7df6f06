# Bash completion for rainbow. Commands, options and their choices come from --help, so they are never out of date.
_rainbow() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} help words=
  if ((COMP_CWORD == 1)); then
    words="--help --version $("$1" --help 2>/dev/null | sed -n '/^Commands:/,/^$/s/^  \([a-z-]\{1,\}\) .*/\1/p')"
  else
    help=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null)
    if [[ $current == -* ]]; then
      words=$(sed -n 's/^  \(-[a-z],\)\{0,1\}\(--[a-z-]*\).*/\2/p' <<<"$help")
    elif [[ $previous == --without ]]; then
      words=$(sed -n 's/^  --without .*: //p' <<<"$help")
      [[ $current != *,* ]] || words=${current%,*},${words// / ${current%,*},}
    elif [[ $previous =~ ^--[a-z-]+$ ]]; then
      words=$(sed -n "s/^  $previous NAME .*: \([a-z-]*, [a-z, -]*\)$/\1/p" <<<"$help" | tr -d ,)
    elif [[ $previous == generate ]]; then
      words=$(sed -n 's/^ *\([a-z][a-z-]*\): [A-Z].*/\1/p' <<<"$help")
    fi
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _rainbow rainbow

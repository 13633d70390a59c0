# shellcheck shell=bash
# The program itself knows its commands, options, recipes, steps and materials. Files are left to the shell.
_heatwake() {
  mapfile -t COMPREPLY < <(heatwake complete -- "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
  if [[ ${COMPREPLY[0]:-} == *= ]]; then
    compopt -o nospace
  fi
}
complete -o default -F _heatwake heatwake

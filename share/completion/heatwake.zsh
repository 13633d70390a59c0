#compdef heatwake
local -a found=(${(f)"$(heatwake complete -- "${(@)words[2,CURRENT]}" 2>/dev/null)"})
if ((${#found} == 0)); then
  _files
elif [[ $found[1] == *= ]]; then
  compadd -S '' -a found
else
  compadd -a found
fi

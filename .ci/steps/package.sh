# Packs the library and the tool, installs the tool from its package, and uses it away from the clone.
packages=$ROOT/artifacts/packages

# holds PACKAGE PATTERN...: the package has a file for each pattern.
holds() {
  local names pattern
  names=$(python3 -m zipfile -l "$1")
  shift
  for pattern; do grep -E "^$pattern " <<<"$names" || { echo "missing: $pattern"; return 1; }; done
}

# Native libraries for every platform would make it 77 MB.
is_small() { [ "$(stat -c %s "$packages"/Pppm.Cli.*.nupkg)" -lt 20000000 ]; }

is_compiled_ahead() {
  local name
  for name in Pppm Pppm.Cli; do LC_ALL=C grep -aP 'RTR\x00' -c "$(find "$SCRATCH/tool" -name "$name.dll")"; done
}

# 0.259048 is the reference table's rate.
compares_schemes() { pppm rate --energy 0.1 | tee /dev/stderr | grep -E '^pppm +16 .* 0\.259048 '; }

simulation_meets_theory() {
  pppm simulate --scheme pppm --energy 0.1 --modes 16 --codewords 1e7 --seed 1 --format json | python3 -c '
import json, sys
[row] = json.load(sys.stdin)
assert abs(row["rate"] - 0.259048) < row["rate_high"] - row["rate_low"] < 5e-4, row'
}

draws_figures() {
  pppm paper --out figures
  [ "$(find figures -type f -size +10k | wc -l)" -eq 16 ]
}

rm -rf "$packages" "$ROOT/artifacts/example-packages/pppm"
check "dotnet pack" dotnet pack -c Release -o artifacts/packages
check "the library package is complete" holds "$packages"/Pppm.[0-9]*.nupkg 'lib/.*/Pppm.dll' 'lib/.*/Pppm.xml' LICENSE library.md
check "the tool package is complete" holds "$packages"/Pppm.Cli.*.nupkg 'tools/.*/libSkiaSharp.so' LICENSE THIRD-PARTY-NOTICES.md notices/SkiaSharp.txt
check "the tool package is under 20 MB" is_small
check "dotnet tool install" dotnet tool install Pppm.Cli --tool-path "$SCRATCH/tool" --source "$packages"
check "the tool is compiled ahead" is_compiled_ahead

mkdir "$SCRATCH/use"
cd "$SCRATCH/use" || exit
check "pppm rate" compares_schemes
check "pppm simulate" simulation_meets_theory
check "pppm paper" draws_figures

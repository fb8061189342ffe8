# What the steps share. Each check adds a line "passed failed name" to the results.
RESULTS=$SCRATCH/results

pass() { echo "ok    $1"; echo "1 0 $1" >>"$RESULTS"; }
fail() { echo "FAIL  $1"; echo "0 1 $1" >>"$RESULTS"; }

# check NAME COMMAND...: runs a program or function, which stops at its first error. Its output is shown if it fails.
check() {
  local name=$1 status
  shift
  # Not inside an `if`, where bash would ignore `set -e`.
  set +e
  (set -e; "$@") >"$SCRATCH/log" 2>&1
  status=$?
  set -e
  if [ $status -eq 0 ]; then pass "$name"; else tail -n 200 "$SCRATCH/log"; fail "$name"; fi
}

# check_tests NAME COMMAND...: as check, and counts each test that `dotnet test` reports.
check_tests() {
  DOTNET_CLI_UI_LANGUAGE=en check "$@"
  grep -E '^(Passed|Failed)!' "$SCRATCH/log" | tee "$SCRATCH/totals" || fail "$1 reported no tests"
  sed -E 's/.*Failed: *([0-9]+), Passed: *([0-9]+).* - (.*)/\2 \1 \3/' "$SCRATCH/totals" >>"$RESULTS"
}

# check_pytest NAME COMMAND...: the same for `pytest -q`.
check_pytest() {
  local totals passed failed
  check "$@"
  totals=$(grep -E '^[0-9]+ (passed|failed|error).* in [0-9.]+s' "$SCRATCH/log") || fail "$1 reported no tests"
  passed=$(grep -oP '\d+(?= passed)' <<<"$totals" || echo 0)
  failed=$(grep -oP '\d+(?= failed)' <<<"$totals" || echo 0)
  echo "Passed: $passed, Failed: $failed - $1"
  echo "$passed $failed $1" >>"$RESULTS"
}

summary() {
  awk '{ passed += $1; failed += $2 } $2 > 0 { $1 = $2 = ""; print "failed:" $0 }
       END { print passed + 0 " passed, " failed + 0 " failed"; exit failed > 0 || passed == 0 }' "$RESULTS"
}

# The projects that pppm.slnx leaves out, so that the README's commands stay quick and need no browser.
other_projects() {
  local project
  for project in {src,tests,bench}/*/*.csproj; do
    [ ! -f "$project" ] || grep -qF "\"$project\"" pppm.slnx || echo "$project"
  done
}

# follows_style PROJECT...: in one solution, since loading takes much of the time.
# Layout is left to CSharpier, with which `dotnet format whitespace` disagrees.
follows_style() {
  local solution=$SCRATCH/style.slnx
  echo '<Solution />' >"$solution"
  dotnet sln "$solution" add --in-root "$@"
  dotnet format style "$solution" --verify-no-changes
  dotnet format analyzers "$solution" --verify-no-changes
}

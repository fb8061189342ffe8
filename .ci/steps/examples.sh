# The examples, against the packages. The docs step compares their output with what docs/library.md shows.

# The page's C# is a whole program: it takes the place of the example's, and prints what the page says.
page_program_runs() {
  local project=$SCRATCH/page
  mkdir "$project"
  sed "s#\.\./\.\./#$ROOT/#" examples/OneCodeword/OneCodeword.csproj >"$project/Page.csproj"
  sed -n '/^```csharp$/,/^```$/{/^```/!p}' docs/library.md >"$project/Program.cs"
  dotnet run --project "$project" -warnaserror | tee /dev/stderr | grep -F '0.259048 bits per mode'
}

for project in examples/*/*.csproj; do
  check "run $project" dotnet run --project "$project" -c Release
  check "style and analyzers of $project" follows_style "$project"
done
check "the C# in docs/library.md" page_program_runs
for script in examples/*.py; do check "run $script" python3 "$script"; done
for scenario in examples/*.toml; do check "budget $scenario" pppm budget "$scenario" --scheme pppm,dolinar --codewords 1e4 --seed 1; done

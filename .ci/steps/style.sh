# Formatting and analyzers, for the solution and for every project outside it.
check "install CSharpier" dotnet tool restore
check "CSharpier" dotnet csharpier check .
for project in $(other_projects); do check "build $project" dotnet build "$project" -c Release; done
check "style and analyzers" follows_style {src,tests,bench}/*/*.csproj

mapfile -t scripts < <(find .ci bench examples python -name '*.sh' -o -name run -o -name clock-cost -o -name build-wheel)
check "shellcheck" shellcheck --shell=bash --severity=warning "${scripts[@]}"
check "flake8" /usr/bin/python3 -m flake8
check "mypy" /usr/bin/python3 -m mypy

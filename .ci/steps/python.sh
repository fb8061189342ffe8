# Builds the wheel, and uses it in a fresh environment that has no dotnet on its path.
# The environment sees Debian's pandas and tools, so no package index is needed.
venv=$SCRATCH/venv
export PYTHONDONTWRITEBYTECODE=1 PIP_NO_INDEX=1 PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1

without_dotnet() { env -u DOTNET_ROOT PATH="$venv/bin" "$@"; }

make_environment() {
  /usr/bin/python3 -m venv --system-site-packages --without-pip "$venv"
  ln -s "$(command -v git)" "$venv/bin"
  "$venv/bin/python" -m ipykernel install --sys-prefix
}

# refuses TEXT COMMAND...: the command fails, and says so.
refuses() {
  local text=$1 output
  shift
  if output=$("$@" 2>&1); then return 1; fi
  echo "$output"
  grep -qF "$text" <<<"$output"
}

# Only as far as the call of dotnet, since the rest is what build-wheel does, and would compile everything anew.
# The snapshot has the changes that are not committed yet, which a URL of the clone itself would miss.
git_url_starts_the_build() {
  local git=(git --git-dir "$SCRATCH/repository/.git" --work-tree "$ROOT" -c user.name=ci -c user.email=)
  git init -q "$SCRATCH/repository"
  "${git[@]}" add -A
  "${git[@]}" commit -q -m Snapshot
  refuses "needs the .NET 10 SDK" without_dotnet python -m pip install --no-build-isolation "git+file://$SCRATCH/repository"
}

check "a fresh Python environment" make_environment
check "pip takes a git URL, and names a missing SDK" git_url_starts_the_build
check "build-wheel names the runtimes" refuses "give one of linux-x64" python/build-wheel "$SCRATCH/none" windows
check "build-wheel" python/build-wheel "$SCRATCH/dist"
check "pip installs the wheel" without_dotnet python -m pip install "$SCRATCH"/dist/pppm-*.whl
check "the Python functions are those of the tool" without_dotnet python python/generate.py --check --tool pppm
check_pytest "pytest" without_dotnet python -m pytest -q -n 2 -p no:cacheprovider python/tests

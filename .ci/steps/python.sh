# Builds the wheel once, by way of a git URL, and uses it in a fresh environment that has no dotnet on its path.
# The environment sees Debian's pandas and tools, so no package index is needed.
venv=$SCRATCH/venv
url=git+file://$SCRATCH/repository
export PYTHONDONTWRITEBYTECODE=1 PIP_NO_INDEX=1 PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1

without_dotnet() { env -u DOTNET_ROOT PATH="$venv/bin" "$@"; }

# With the changes that are not committed yet, which a URL of the clone itself would miss.
snapshot() {
  local git=(git --git-dir "$SCRATCH/repository/.git" --work-tree "$ROOT" -c user.name=ci -c user.email=)
  git init -q "$SCRATCH/repository"
  "${git[@]}" add -A
  "${git[@]}" commit -q -m Snapshot
}

# What build-wheel itself needs, but for dotnet.
make_environment() {
  /usr/bin/python3 -m venv --system-site-packages --without-pip "$venv"
  ln -s "$(command -v bash)" "$(command -v dirname)" "$venv/bin"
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

check "a snapshot of the clone" snapshot
check "a fresh Python environment" make_environment
check "pip builds the wheel from a git URL" "$venv/bin/python" -m pip wheel --no-deps --no-build-isolation -w "$SCRATCH/dist" "$url"
check "build-wheel names a missing SDK" refuses "needs the .NET 10 SDK" without_dotnet python/build-wheel "$SCRATCH/none"
check "build-wheel names the runtimes" refuses "give one of linux-x64" python/build-wheel "$SCRATCH/none" windows
check "pip installs the wheel" without_dotnet python -m pip install "$SCRATCH"/dist/pppm-*.whl
check "the Python functions are those of the tool" without_dotnet python python/generate.py --check --tool pppm
check_pytest "pytest" without_dotnet python -m pytest -q -p no:cacheprovider python/tests

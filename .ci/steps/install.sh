# What the checks need beside the .NET SDK. SciPy and gcc are for the speed baselines.
packages=(
  chromium flake8 gcc git libc6-dev munge mypy python3 shellcheck slurm-wlm
  python3-{build,hatchling,ipykernel,matplotlib,nbclient,pandas,pip,pytest,pytest-xdist,scipy,venv}
)

install_packages() {
  local apt=(apt-get -q -o Acquire::Retries=3 -o DPkg::Lock::Timeout=120)
  "${apt[@]}" update
  DEBIAN_FRONTEND=noninteractive "${apt[@]}" install -y --no-install-recommends "${packages[@]}"
}

present=$(dpkg-query -W -f '${Status}\n' "${packages[@]}" 2>/dev/null | grep -c '^install ok installed' || true)
[ "$present" -eq ${#packages[@]} ] || check "install ${packages[*]}" install_packages

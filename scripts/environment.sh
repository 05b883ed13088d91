# Shared by scripts/serve, scripts/test and .ci/run: the virtual environment and system packages.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
VENV=$ROOT/.venv

say() { printf '%s\n' "$*" >&2; }
has() { command -v "$1" >/dev/null; }

find_python() {
  local name
  for name in "${PYTHON:-python3}" python3.14 python3.13 python3.12 python3.11 python; do
    if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
      command -v "$name"
      return
    fi
  done
  say "Python 3.11 or newer is needed. If it is not on PATH, set PYTHON to it."
  return 1
}

# install_system WHAT "APT PACKAGES" "DNF PACKAGES" "BREW PACKAGES"
# Installs them if that takes no password. Otherwise prints the command, and fails.
install_system() {
  local what=$1 command sudo="sudo "
  [ "$(id -u)" = 0 ] && sudo=""
  if has apt-get; then
    command="${sudo}apt-get update -qq; ${sudo}apt-get install -y -qq --no-install-recommends $2"
  elif has dnf; then
    command="${sudo}dnf install -y $3"
  elif has brew; then
    command="brew install $4" sudo=""
  else
    say "$what is missing. Install it with your package manager. On Debian it is: $2"
    return 1
  fi
  if [ -z "$sudo" ] || sudo -n true 2>/dev/null; then
    say "Installing $what: $command"
    DEBIAN_FRONTEND=noninteractive sh -c "$command" </dev/null >&2 && return
  fi
  say "$what is missing. Install it with:"
  say "  $command"
  return 1
}

# ensure_venv [EXTRA]: needs no network unless the dependencies have changed since the last time.
ensure_venv() {
  local extra=${1:-} python wanted stamp
  if ! "$VENV/bin/python" -c 'import pip' 2>/dev/null; then
    python=$(find_python)
    if ! "$python" -c 'import ensurepip' 2>/dev/null; then
      install_system "Python's venv module" \
        "$("$python" -c 'import sys; print("python3.%d-venv" % sys.version_info[1])')" python3 python
    fi
    "$python" -m venv --clear "$VENV"
  fi
  stamp=$VENV/installed${extra:+-$extra}
  wanted="$ROOT $(cat "$ROOT/pyproject.toml" "$ROOT/constraints.txt" | cksum)"
  if [ "$(cat "$stamp" 2>/dev/null)" != "$wanted" ]; then
    say "Installing the Python packages into $VENV"
    "$VENV/bin/python" -m pip install --quiet --disable-pip-version-check \
      --constraint "$ROOT/constraints.txt" --editable "$ROOT${extra:+[$extra]}" >&2
    echo "$wanted" | tee "$VENV/installed" >"$stamp"
  fi
}

ensure_pango() {
  "$VENV/bin/python" -c 'import sys; from inventory.operations.libraries import has_pango
sys.exit(not has_pango())' ||
    install_system Pango "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0" pango pango
}

# Names everything that is missing before it fails.
ensure_test_tools() {
  local status=0
  ensure_pango || status=1
  [ -n "${CHROMIUM:-}" ] || has chromium || has chromium-browser || has google-chrome ||
    has chrome || install_system Chromium chromium chromium "--cask chromium" || status=1
  has pdftotext || install_system Poppler poppler-utils poppler-utils poppler || status=1
  has git || install_system Git git git git || status=1
  return $status
}

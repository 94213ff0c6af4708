# shellcheck shell=bash
# Shared by the steps, which run from the repository's root: source .ci/lib.sh
set -euo pipefail

# A scratch folder. .ci/run gives all its steps the same one, so that each tool is built once.
if [[ -z ${EMEND_CI:-} ]]; then
  EMEND_CI=$(mktemp -d)
  trap 'rm -rf "$EMEND_CI"' EXIT
fi
mkdir -p "$EMEND_CI/bin"
export PATH="$EMEND_CI/bin:$PATH"

# need_debian COMMAND PACKAGE installs a Debian package, unless its command is there.
need_debian() {
  command -v "$1" >/dev/null && return
  local sudo=()
  ((EUID == 0)) || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$2" >/dev/null
}

# need_emend puts this checkout's emend on the PATH.
need_emend() {
  [[ -x $EMEND_CI/bin/emend ]] || GOBIN="$EMEND_CI/bin" go install ./cmd/emend
}

# need_duckdb puts `duckdb SQL...` on the PATH: see .ci/duckdb.
need_duckdb() {
  [[ -x $EMEND_CI/bin/duckdb ]] || go build -C .ci/duckdb -o "$EMEND_CI/bin/duckdb" .
}

fail() {
  echo "FAIL: $*" >&2
  exit 1
}

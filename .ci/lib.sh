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

# isolated prints a command for `go test -exec` that gives the tests a network with only loopback, and mounts of their own.
isolated() {
  need_debian ip iproute2 >&2
  local unshare=(unshare --net --mount)
  ((EUID == 0)) || unshare+=(--map-root-user)
  # shellcheck disable=SC2016 # the inner shell expands it
  echo "${unshare[*]}"' sh -c '\''ip link set lo up && exec "$0" "$@"'\'
}

fail() {
  echo "FAIL: $*" >&2
  exit 1
}

# shellcheck shell=bash
# Everything that a scenario can call. docs/internals/testing-guest.md describes it.
# shellcheck source=tests/vm/guest/declarations.sh
. "$(dirname "${BASH_SOURCE[0]}")/declarations.sh"
# shellcheck source=tests/vm/guest/checks.sh
. "$(dirname "${BASH_SOURCE[0]}")/checks.sh"
# shellcheck source=tests/vm/guest/processes.sh
. "$(dirname "${BASH_SOURCE[0]}")/processes.sh"
# shellcheck source=tests/vm/guest/board.sh
. "$(dirname "${BASH_SOURCE[0]}")/board.sh"
# shellcheck source=tests/vm/guest/daemon.sh
. "$(dirname "${BASH_SOURCE[0]}")/daemon.sh"
# shellcheck source=tests/vm/guest/service.sh
. "$(dirname "${BASH_SOURCE[0]}")/service.sh"
# shellcheck source=tests/vm/guest/shutdown.sh
. "$(dirname "${BASH_SOURCE[0]}")/shutdown.sh"
# shellcheck source=tests/vm/guest/power.sh
. "$(dirname "${BASH_SOURCE[0]}")/power.sh"

# The scenario's working folder. It is under /run, which stays writable during a shutdown.
export RIG_DIR=/run/rig/scenario

run_scenario() {
    set -o errtrace
    trap 'echo "${BASH_SOURCE[0]##*/}:$LINENO: failed: $BASH_COMMAND" >&2' ERR
    scenario
    [ ! -e "$RIG_DIR/simulator.pid" ] || stop_simulator
}

# shellcheck shell=bash
# cec-compliance as the TV, on Linux's driver, testing the daemon as a playback device.

# The limit for a change of power, and also how long two tests watch for one that must not come.
# The daemon changes at once or never, so the default of 60 would only add two minutes.
POWER_SECONDS=6

report_has() {
    grep -qE -- "$1" compliance.log && return
    echo "cec-compliance.txt has no line that matches /$1/" >&2
    return 1
}

run_compliance() {
    stdbuf -oL cec-compliance --device "$(driver_device tv)" --remote=4 --color never \
        --timeout $POWER_SECONDS 2>&1 | tee "/rig/work/cec-compliance.txt" >compliance.log
    return "${PIPESTATUS[0]}"
}

# Warnings leave the exit status at 0.
is_spotless() {
    if grep -E -B2 -A2 ': FAIL|fail:|warn:' compliance.log; then
        return 1
    fi
    report_has '^Total for .*: ([0-9]{2,}), Succeeded: \1, Failed: 0, Warnings: 0$'
}

# A test of what a device lacks passes too, as "OK (Not Supported)".
supports() {
    local name
    for name in "$@"; do
        report_has "^[[:space:]]*$name: OK\$"
    done
}

# test_compliance 1.4|2.0 [KEY=VALUE...]: starts the simulator, unless the scenario has.
test_compliance() {
    local options=()
    [ "$1" = 2.0 ] || options=(--cec-version-1.4)
    [ -e "$RIG_DIR/simulator.socket" ] || start_simulator
    start_kernel_tv "${options[@]}"
    start_daemon CecVersion="$1" "${@:2}"
    wait_for_property Cec1 LogicalAddresses "1 4"
    # Left to itself, the daemon would still be asking who is there as the tests begin.
    call Cec1 Scan

    check "CEC $1: cec-compliance runs to its end" run_compliance
    note "$(tail -n 1 compliance.log)"
    check "CEC $1: it has no failure and no warning" is_spotless
    check "CEC $1: it saw that version" report_has "CEC Version +: $1"
    check "CEC $1: standby and resume were tested" supports Standby "Wake up" \
        "No wakeup on Active Source" "Deck Eject Standby Resume" "Deck Play Standby Resume"
    check "CEC $1: deck control is supported" supports "Give Deck Status" "Deck Control" Play
    check "CEC $1: the daemon logged no warning" fails logged daemon 'WARNING|CRITICAL'
}

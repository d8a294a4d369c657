# shellcheck shell=bash
# Tests the daemon with cec-compliance, which acts as the TV on Linux's driver.

# How long cec-compliance waits for a change of power status. Two tests wait this long for a change
# that must not happen. The daemon changes at once or never, so the default of 60 s would only add
# two minutes.
POWER_SECONDS=6

report_has() {
    grep -qE -- "$1" compliance.log && return
    echo "cec-compliance.txt has no line that matches /$1/" >&2
    return 1
}

# run_compliance LOGICAL-ADDRESS
run_compliance() {
    stdbuf -oL cec-compliance --device "$(driver_device tv)" --remote="$1" --color never \
        --timeout $POWER_SECONDS 2>&1 | tee "/rig/work/cec-compliance.txt" >compliance.log
    return "${PIPESTATUS[0]}"
}

# cec-compliance exits with 0 after warnings, so check its summary line.
has_no_failure_or_warning() {
    if grep -E -B2 -A2 ': FAIL|fail:|warn:' compliance.log; then
        return 1
    fi
    report_has '^Total for .*: ([0-9]{2,}), Succeeded: \1, Failed: 0, Warnings: 0$'
}

# supports TEST...: each named test has reported a plain "OK". cec-compliance also passes a device
# that lacks the feature, with "OK (Not Supported)".
supports() {
    local name
    for name in "$@"; do
        report_has "^[[:space:]]*$name: OK\$" || return
    done
}

# test_device LOGICAL-ADDRESS 1.4|2.0 [KEY=VALUE...]: the checks for any type of device. It also
# starts the simulator, if that is not running.
test_device() {
    local address=$1 options=()
    shift
    [ "$1" = 2.0 ] || options=(--cec-version-1.4)
    [ -e "$RIG_DIR/simulator.socket" ] || start_simulator
    start_kernel_tv "${options[@]}"
    start_daemon CecVersion="$1" "${@:2}"
    wait_for_property Cec1 LogicalAddresses "1 $address"
    # Finish a bus scan now. Otherwise the daemon would still be scanning when the tests begin.
    call Cec1 Scan

    check "CEC $1: cec-compliance runs to its end" run_compliance "$address"
    note "$(tail -n 1 compliance.log)"
    check "CEC $1: it has no failure and no warning" has_no_failure_or_warning
    check "CEC $1: it saw that version" report_has "CEC Version +: $1"
    check "CEC $1: standby and resume were tested" supports Standby "Wake up" \
        "No wakeup on Active Source"
    check "CEC $1: the daemon logged no warning" fails logged daemon 'WARNING|CRITICAL'
}

# test_compliance 1.4|2.0 [KEY=VALUE...]: tests the daemon as a playback device.
test_compliance() {
    test_device 4 "$@"
    check "CEC $1: deck control is supported" supports "Give Deck Status" "Deck Control" Play \
        "Deck Eject Standby Resume" "Deck Play Standby Resume"
}

# test_audio_compliance 1.4|2.0 [KEY=VALUE...]: tests the daemon as an audio system.
test_audio_compliance() {
    test_device 5 "$@" DeviceTypes=audio
    check "CEC $1: system audio is supported" supports "System Audio Mode Request \\(on\\)" \
        "Give System Audio Mode Status" "Give Audio Status" \
        "User Control Pressed \\(Volume Up\\)" "User Control Pressed \\(Volume Down\\)" \
        "User Control Pressed \\(Mute\\)" "System Audio Mode Request \\(off\\)"
}

# shellcheck shell=bash
# TAP for test scripts that run on the host.

tap_count=0
tap_failures=0

# check WHAT COMMAND...: runs the command and prints one result. A shell function fails at its first
# failing command.
check() {
    local output status
    # Bash would ignore failures inside the command if this tested it with `if` or `||`.
    set +e
    output=$(
        set -e
        "${@:2}" 2>&1 </dev/null
    )
    status=$?
    set -e
    [ $((tap_count++)) != 0 ] || echo "TAP version 13"
    if [ $status = 0 ]; then
        echo "ok $tap_count - $1"
        return
    fi
    echo "not ok $tap_count - $1"
    tail -n 60 <<<"$output" | sed 's/^/# /'
    tap_failures=$((tap_failures + 1))
}

# require WHAT COMMAND...: like check, but a failure ends the script.
require() {
    local before=$tap_failures
    check "$@"
    [ $tap_failures = "$before" ] || finish_tap || exit
}

# Prints the plan, and fails if any check has.
finish_tap() {
    echo "1..$tap_count"
    echo "# $tap_failures of $tap_count failed, in $SECONDS s"
    [ $tap_failures = 0 ]
}

# shellcheck shell=bash
# Reports results to the host on descriptor 3, and provides the conditions that checks use.

pass() {
    echo "ok - $1" >&3
}

# skip WHAT REASON
skip() {
    echo "ok - $1 # SKIP $2" >&3
}

# fail WHAT [DETAILS]: reports a failure, with the last lines of the logs.
fail() {
    local log
    echo "not ok - $1" >&3
    [ -z "${2-}" ] || note "$2"
    for log in "$RIG_DIR"/*.log; do
        [[ -s $log && $log != *.earlier.log ]] || continue
        tail -n 8 "$log" | awk -v name="${log##*/}" '{ print "# " name ": " substr($0, 1, 400) }' >&3
    done
}

note() {
    echo "# ${*//$'\n'/$'\n'# }" >&3
}

# check WHAT COMMAND...: runs the command and reports one result. A shell function fails at its
# first failing command.
check() {
    local what=$1 output=$RIG_DIR/check.$BASHPID status on_error
    shift
    # Bash would ignore failures inside the command if this tested it with `if` or `||`.
    on_error=$(trap -p ERR)
    trap - ERR
    set +e
    (
        set -e
        eval "$on_error"
        "$@"
    ) >"$output" 2>&1
    status=$?
    set -e
    eval "$on_error"
    if [ $status = 0 ]; then
        pass "$what"
    else
        fail "$what" "$(tail -n 40 "$output")"
    fi
    rm "$output"
}

# wait_until COMMAND...: retries for up to WAIT_SECONDS. For a shell function, only the status of
# its last command counts.
wait_until() {
    local deadline=$((SECONDS + ${WAIT_SECONDS:-20}))
    while [ $SECONDS -lt $deadline ]; do
        "$@" >/dev/null 2>&1 && return
        sleep 0.1
    done
    "$@" && return
    echo "timed out waiting for: $*" >&2
    return 1
}

# prints TEXT COMMAND...: the command succeeds, and its output is TEXT.
prints() {
    local output
    output=$("${@:2}") && [ "$output" = "$1" ] && return
    printf '%s\n' "${*:2}: expected '$1', got '$output'" >&2
    return 1
}

# mentions PATTERN COMMAND...: output or errors match an extended regular expression.
mentions() {
    local output
    output=$("${@:2}" 2>&1) || true
    grep -qE -- "$1" <<<"$output" && return
    printf '%s\n' "${*:2}: expected /$1/ in: $output" >&2
    return 1
}

# fails COMMAND...: succeeds if the command fails. Unlike `! COMMAND`, it works with `set -e`.
fails() {
    "$@" || return 0
    echo "should have failed: $*" >&2
    return 1
}

# Changing a terminal's settings blocks until its pending output has been sent.
flush_results() {
    stty -echo <&3
}

# shellcheck shell=bash
# Runs programs in the background. Their state is kept in files, because each check runs in a
# subshell.

# start NAME COMMAND...: its output goes to NAME.log.
start() {
    local files=$RIG_DIR/$1
    shift
    rm -f "$files".{pid,status}
    [ ! -e "$files.log" ] || cat "$files.log" >>"$files.earlier.log"
    : >"$files.log"
    (
        "$@" &
        echo $! >"$files.pid"
        wait $! && echo 0 >"$files.status" || echo $? >"$files.status"
    ) >>"$files.log" 2>&1 </dev/null 3>&- &
    wait_until test -s "$files.pid"
}

pid_of() {
    cat "$RIG_DIR/$1.pid"
}

# finish NAME: waits for it to end, and gives its exit status.
finish() {
    wait_until test -s "$RIG_DIR/$1.status" || return
    rm "$RIG_DIR/$1.pid"
    return "$(<"$RIG_DIR/$1.status")"
}

# stop NAME [SIGNAL]: gives its exit status.
stop() {
    [ -e "$RIG_DIR/$1.status" ] || kill -s "${2:-TERM}" "$(pid_of "$1")"
    finish "$1"
}

# logged NAME PATTERN: its output since it was last started matches an extended regular expression.
logged() {
    grep -qE -- "$2" "$RIG_DIR/$1.log"
}

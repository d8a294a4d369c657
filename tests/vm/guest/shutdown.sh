# shellcheck shell=bash
# Lets a scenario run checks at the very end of systemd's shutdown.

# shut_down FUNCTION COMMAND...: runs the command, which must lead to a shutdown, and never returns.
# FUNCTION is given poweroff, halt, reboot or kexec once the other system-shutdown programs are done.
shut_down() {
    # systemd starts these in the order of their names. The checkout is unmounted by then.
    local hook=/usr/lib/systemd/system-shutdown/zz-tdad-rig
    mkdir -p "${hook%/*}"
    {
        echo '#!/bin/bash'
        declare -p PATH RIG_DIR RIG_ROOT
        declare -f
        echo "finish_at_shutdown $1 \"\$1\""
    } >"$hook"
    chmod +x "$hook"
    journalctl --boot --no-pager >/rig/work/journal.log
    "${@:2}"
    sleep infinity
}

siblings_are_done() {
    local status pid state parent
    for status in /proc/[0-9]*/stat; do
        read -r status <"$status" || continue
        pid=${status%% *}
        read -r state parent _ <<<"${status##*) }"
        [ "$parent" != $PPID ] || [ "$pid" = $$ ] || [ "$state" = Z ] || return 1
    done
}

finish_at_shutdown() {
    local status
    # Bash keeps the text of a here-string in a file, and only /run can still be written.
    export TMPDIR=$RIG_DIR
    exec 3>/dev/ttyS1 >>"$RIG_DIR/scenario.log" 2>&1
    (
        set -euo pipefail
        cd "$RIG_DIR"
        WAIT_SECONDS=60 wait_until siblings_are_done
        "$@"
        [ ! -e simulator.pid ] || check "the simulator saw no violation" prints "" sim violations
    )
    status=$?
    [ $status = 0 ] || fail "its commands succeed"
    echo end >&3
    flush_results
}

# shellcheck shell=bash
# Counts, for tools/bench, the I2C bytes that the daemon and Linux's driver spend on equal traffic.
on_request

COUNT=20

on_the_wire() {
    [ "$(sim wire.log | grep -c -- "$1")" = $COUNT ]
}

# Leaves out the health check, which reads register 03h and the status and belongs to no message.
bytes_each() {
    local checks
    wait_until on_the_wire "$1"
    sleep 0.2
    sim box-bus.log >traffic
    checks=$(grep -c ' write 03 read' traffic || true)
    awk -v checks="$checks" -v count=$COUNT '
        { for (i = 3; i <= NF; i += 2) bytes += 1 + split($i, parts, ":") }
        END { print (bytes - checks * (7 + 4)) / count }' traffic
}

receiving() {
    local i
    sim clear=logs
    for ((i = 0; i < COUNT; i++)); do
        sim send=0f:a0:00:00:01:00
        sleep 0.2
    done
    bytes_each '^0f:a0.* ok'
}

# The TV presses a key. The release that follows is a shorter frame, and is not measured.
receiving_keys() {
    local i
    sim clear=logs
    for ((i = 0; i < COUNT; i++)); do
        sim send=04:44:01
        sleep 0.2
    done
    bytes_each '^04:44:01 ok'
}

# sending PAUSE COMMAND...: starts COMMAND every PAUSE seconds, and prints the bytes per message.
sending() {
    local i senders=()
    sim clear=logs
    for ((i = 0; i < COUNT; i++)); do
        "${@:2}" >/dev/null &
        senders+=($!)
        sleep "$1"
    done
    wait "${senders[@]}"
    bytes_each '^48:ff ok'
}

row() {
    note "$(awk -v what="$1" -v ours="$2" -v theirs="$3" -v most="$4" 'BEGIN {
        printf "| I2C bytes %s | %g | %g | %.2f times | at most %g times: %s |", what, ours, theirs,
            ours / theirs, most, ours / theirs <= most ? "met" : "**missed**" }')"
}

key_row() {
    note "$(awk -v ours="$1" -v theirs="$2" 'BEGIN {
        printf "| I2C bytes per received key, with `CountedReads=yes` | %g | %g | %.2f times |", ours,
            theirs, ours / theirs
        printf " at most 10 bytes: %s |", ours <= 10 ? "met" : "**missed**" }')"
}

scenario() {
    local ours=() theirs=() kernel_sends
    start_simulator --model tda9950 wire.strangers=8
    start_daemon AutoScan=no
    tv_answers
    ours+=("$(receiving)" "$(sending 0 call Cec1 Transmit ay 2 0x48 0xff)")
    ours+=("$(sending 0.4 call Cec1 Transmit ay 2 0x48 0xff)")
    stop_daemon
    start_daemon AutoScan=no CountedReads=yes
    tv_answers
    ours+=("$(receiving_keys)")
    stop_daemon

    attach_driver box
    set_driver_address box 1.0.0.0
    cec-ctl --device /dev/cec0 --playback >/dev/null
    sleep 1
    kernel_sends=(cec-ctl --device /dev/cec0 --skip-info --to 8 --custom-command cmd=0xff)
    theirs+=("$(receiving)" "$(sending 0.1 "${kernel_sends[@]}")")
    theirs+=("$(receiving_keys)")
    detach_driver box

    row "per received frame" "${ours[0]}" "${theirs[0]}" 0.75
    key_row "${ours[3]}" "${theirs[2]}"
    row "per 2-byte transmit, one of a series" "${ours[1]}" "${theirs[1]}" 0.85
    row "per 2-byte transmit, on its own" "${ours[2]}" "${theirs[1]}" 0.85
}

# shellcheck shell=bash
# `tdactl selftest` finds the simulator's settings through i2c-dev, and restores the chip's state.
# It also restores that state after a signal, and when nobody reads its output.
on_request
programs tdactl
time_limit 300

selftest=(tdactl selftest --bus 1 --interrupt-line CEC_INT)

state() {
    sim chip.registers chip.standby
}

# recovers SETTING...: the report has each of these simulator settings, and the chip is unchanged.
recovers() {
    local before setting
    before=$(state)
    "${selftest[@]}" --json >report.json
    cat report.json
    for setting in "$@"; do
        grep -qE "\"simulate\":\"[^\"]*${setting}[,\"]" report.json
    done
    prints "$before" state
}

# survives SIGNAL: the signal arrives while the test has changed the retry count.
survives() {
    local before
    before=$(state)
    start selftest "${selftest[@]}" polling
    wait_until logged selftest '^polling:'
    stop selftest "$1" || true
    prints 130 cat "$RIG_DIR/selftest.status"
    logged selftest 'was interrupted'
    prints "$before" state
}

survives_a_closed_pipe() {
    local before
    before=$(state)
    "${selftest[@]}" registers 2>&1 | head -n 1
    prints "$before" state
}

keeps_the_time() {
    local drift
    drift=$(($(sim rtc.time) - $(date +%s)))
    [ "${drift#-}" -le 2 ]
}

leaves_the_daemon_alone() {
    local status=0
    start_daemon
    "${selftest[@]}" || status=$?
    stop_daemon
    [ $status = 10 ]
}

scenario() {
    local signal

    start_simulator --model tda9950
    sim chip.mailbox=1 chip.own-broadcasts=yes chip.busy-until-read=yes chip.interrupt-pulses=yes
    check "a TDA9950's switches are recovered" recovers chip.mailbox=1 chip.own-broadcasts=yes \
        chip.busy-until-read=yes chip.error-frames=err 'chip.reset-time=[0-9]+'
    for signal in INT TERM HUP; do
        check "SIG$signal ends the run, and the chip is put back" survives $signal
    done
    check "a closed pipe does not stop the chip from being put back" survives_a_closed_pipe
    check "a chip that a daemon owns is left alone" leaves_the_daemon_alone
    stop_simulator

    start_simulator chip.standby=no rtc.time=now rtc.set-restarts-second=yes chip.while-off=refuses
    check "a TDA9951's switches are recovered" recovers chip.while-off=refuses \
        chip.own-broadcasts=no chip.interrupt-pulses=no rtc.set-restarts-second=yes
    check "its RTC still has the right time" keeps_the_time
    stop_simulator
}

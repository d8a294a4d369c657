# shellcheck shell=bash
# Synchronises the RTC and the system clock, and lets the chip wake the box while no daemon runs.
on_request
roots host
packages python3
programs tdactl
time_limit 240

# Sets the kernel's estimate of its error in microseconds, as an NTP client would. On x86-64 the
# first and fourth words of struct timex are `modes` and `maxerror`, and ADJ_MAXERROR is 4.
set_clock_error() {
    python3 -S -c 'import ctypes, sys
timex = (ctypes.c_long * 32)(4, 0, 0, int(sys.argv[1]))
sys.exit(ctypes.CDLL(None).adjtimex(timex) < 0)' "$1"
}

# is_near SECONDS COMMAND...: whether the command prints a time up to 100 s later.
is_near() {
    local time
    time=$("${@:2}")
    ((time >= $1 && time < $1 + 100))
}

takes_the_chips_time() {
    ctl clock to-system
    is_near 1930807800 date +%s
}

follows_once_synchronised() {
    prints '"chip"' property Clock1 TimeSource
    watch_signals signals
    date --set=@1900000000
    set_clock_error 1000
    WAIT_SECONDS=45 wait_until logged signals TimeChanged
    stop signals || true
    prints '"system"' property Clock1 TimeSource
    is_near 1900000000 sim rtc.time
}

leaves_a_synchronised_clock() {
    ctl clock set @1800000000
    fails ctl clock to-system
    is_near 1900000000 date +%s
    is_near 1800000000 sim rtc.time
}

# Setting the system clock by hand also marks it as unsynchronised, so this needs the mode "always".
follows_a_step() {
    stop_daemon
    start_daemon WakeTriggers=none FollowSystemClock=always
    wait_until is_near 1900000000 sim rtc.time
    date --set=@1950000000
    WAIT_SECONDS=5 wait_until is_near 1950000000 sim rtc.time
}

wakes_with_no_daemon() {
    ctl alarm set on +8s
    ctl alarm set off +2s --action standby
    wait_until prints yes sim chip.standby
    stop daemon KILL || true
    wait_until prints no sim chip.standby
    start_daemon WakeTriggers=none
    wait_until mentions '^on .*yes' ctl alarm recent
    prints no sim chip.standby
}

refuses_a_guess() {
    stop_daemon
    set_clock_error 16000000
    sim chip.power=off chip.power=mains
    start_daemon
    wait_for_property Clock1 TimeSource '"guessed"'
    stop_daemon
    date --set=@1700000000
    start_daemon
    fails ctl clock to-system
    is_near 1700000000 date +%s
}

scenario() {
    local before
    before=$(date +%s)
    start_simulator chip.standby=no rtc.time=1930807800
    start_daemon WakeTriggers=none
    check "the system clock takes the chip's time" takes_the_chips_time
    check "the chip follows the system clock once that is synchronised" follows_once_synchronised
    check "a synchronised system clock is left alone" leaves_a_synchronised_clock
    check "the chip follows a step of the system clock at once" follows_a_step
    check "after a standby alarm, the chip wakes with no daemon" wakes_with_no_daemon
    check "a guessed time is refused, even by a later daemon" refuses_a_guess
    date --set="@$before"
}

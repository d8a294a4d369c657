# shellcheck shell=bash
# Standby1.Enter leads to an orderly power-off, through the real logind and polkit.
roots systemd
packages acl polkitd tzdata
time_limit 300

prepare() {
    tests/vm/package "$RIG_WORK"
}

# Another system-shutdown program, which still needs the power after two seconds.
add_slow_program() {
    local program=/usr/lib/systemd/system-shutdown/slow
    {
        echo '#!/bin/bash'
        declare -p PATH RIG_DIR
        declare -f sim
        echo "sleep 2; sim chip.standby >$RIG_DIR/seen-by-slow"
    } >$program
    chmod +x $program
}

block_is_respected() {
    start block systemd-inhibit --what shutdown --who blocker sleep infinity
    wait_until mentions blocker systemd-inhibit --list --no-pager
    mentions 'logind did not carry out PowerOff' system_call Standby1 Enter
    fails ls /run/tdad/hdmi0.wake
    stop block || true
    wait_until fails mentions blocker systemd-inhibit --list --no-pager
}

# The package's default file names no chip from here on, so only the recorded list can allow one.
move_configuration() {
    mv /etc/tdad/tdad.conf /etc/tdad/other.conf
    touch /etc/tdad/tdad.conf
    mkdir -p /run/systemd/system/tdad.service.d
    printf '[Service]\nEnvironment=TDAD_OPTIONS=--config=/etc/tdad/other.conf\n' \
        >/run/systemd/system/tdad.service.d/options.conf
    systemctl daemon-reload
    systemctl restart tdad
    wait_until service_works
    system_call Cec1 TakeInput
    wait_until mentions 'tdad .* shutdown .*delay' systemd-inhibit --list --no-pager
}

# note_is_refused ADAPTER ADDRESS
note_is_refused() {
    printf '[TDA9951]\nAdapter=%s\nAddress=%s\nControl=64\nLogicalAddressMask=0\nTriggers=1\nWakeTime=0\n' "$@" |
        as tdad tee /run/tdad/other.wake >/dev/null
    mentions 'not a configured chip' /usr/lib/systemd/system-shutdown/tdad-shutdown poweroff
    rm /run/tdad/other.wake
}

other_chips_are_not_touched() {
    sim clear=logs
    note_is_refused 3 52
    note_is_refused 1 53
    prints 0 sim tv-bus.transfers
}

at_the_end() {
    check "the host powers off" test "$1" = poweroff
    check "the TV is in standby" prints standby sim tv.power
    check "SBY rose, after the root file system became read-only" sby_rose_last
    check "it waited for another shutdown program" prints no cat seen-by-slow
    check "the TV wakes the box again" tv_wakes_the_box
}

scenario() {
    start_box
    add_slow_program
    check "the service runs with a configuration from TDAD_OPTIONS" move_configuration
    check "a note for another bus or address is refused" other_chips_are_not_touched
    check "another program's block keeps the box on" block_is_respected
    check "SBY is low until then" sby_has_not_risen
    shut_down at_the_end system_call Standby1 Enter
}

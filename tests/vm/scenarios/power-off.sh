# shellcheck shell=bash
# Standby1.Enter as an orderly power-off, through the real logind and polkit.
roots systemd
packages acl polkitd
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
    check "another program's block keeps the box on" block_is_respected
    check "SBY is low until then" sby_has_not_risen
    shut_down at_the_end system_call Standby1 Enter
}

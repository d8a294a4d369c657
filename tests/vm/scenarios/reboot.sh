# shellcheck shell=bash
# A reboot neither raises SBY nor turns the TV off, although a power-off is set to do both.
on_request
roots systemd
packages acl tzdata
time_limit 300

prepare() {
    tests/vm/package "$RIG_WORK"
}

at_the_end() {
    check "the host reboots" test "$1" = reboot
    check "the daemon has left its note" grep -q Triggers=1 /run/tdad/hdmi0.wake
    check "SBY is low" sby_has_not_risen
    check "the TV is on" prints on sim tv.power
}

scenario() {
    start_box
    shut_down at_the_end systemctl reboot
}

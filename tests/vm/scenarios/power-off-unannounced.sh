# shellcheck shell=bash
# The daemon recognises a power-off from systemd's job list when logind does not announce it as one.
# Before systemd 255, logind does not say which kind of shutdown has begun.
roots systemd
packages acl tzdata
time_limit 300
on_request

prepare() {
    tests/vm/package "$RIG_WORK"
}

at_the_end() {
    check "the host powers off" test "$1" = poweroff
    check "the TV is in standby" prints standby sim tv.power
    check "SBY rose, after the root file system became read-only" sby_rose_last
    check "the TV wakes the box again" tv_wakes_the_box
}

scenario() {
    start_box
    shut_down at_the_end busctl call org.freedesktop.systemd1 /org/freedesktop/systemd1 \
        org.freedesktop.systemd1.Manager StartUnit ss poweroff.target replace-irreversibly
}

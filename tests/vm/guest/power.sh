# shellcheck shell=bash
# Helpers for a box whose SBY pin cuts its power. They need the systemd root.

# start_box: starts the packaged service, set to enter Standby at power-off, as the TV's active
# source.
start_box() {
    start_simulator
    install_package
    configure_service AutoScan=no Connector=none StandbyCutsPower=yes TvStandbyOnPowerOff=yes
    system_call Cec1 TakeInput
    wait_until mentions 'tdad .* shutdown .*delay' systemd-inhibit --list --no-pager
}

# SBY is high at power-up, and the service has lowered it since.
sby_has_not_risen() {
    prints no sim chip.standby
    prints never sim sby.root-was
}

sby_rose_last() {
    prints yes sim chip.standby
    prints read-only sim sby.root-was
}

tv_wakes_the_box() {
    sim send=0f:86:10:00
    wait_until prints no sim chip.standby
}

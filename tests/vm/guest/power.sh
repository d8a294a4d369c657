# shellcheck shell=bash
# A box whose SBY pin cuts its power, in the systemd root.

# start_box: the packaged service, set to follow a power-off, with the box on the screen.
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

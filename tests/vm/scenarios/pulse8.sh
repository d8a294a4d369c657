# shellcheck shell=bash
# Linux's pulse8-cec driver turns tdad-pulse8 into a /dev/cec0 for cec-ctl and libCEC.
packages cec-utils inputattach
programs tdad-pulse8

attaches() {
    start bridge tdad-pulse8 --socket "$(daemon_socket)" adapter
    wait_until logged bridge 'the adapter is at'
    start attach inputattach --pulse8-cec adapter
    wait_until test -e /dev/cec0
    wait_until mentions 'Physical Address +: 2.0.0.0' cec-ctl -d0
    wait_for_property Cec1 ClaimedAddresses 0
}

takes_a_free_address() {
    mentions 'Logical Address +: 8' cec-ctl -d0 --playback --osd-name Guest --no-rc-passthrough
    wait_for_property Cec1 ClaimedAddresses '1 8'
}

drives_the_tv() {
    mentions 'pwr-state: standby' cec-ctl -d0 --to 0 --give-device-power-status
    cec-ctl -d0 --to 0 --image-view-on
    wait_until mentions 'pwr-state: on' cec-ctl -d0 --to 0 --give-device-power-status
}

talks_with_the_daemon() {
    mentions 'name: Media Box' cec-ctl -d0 --to 4 --give-osd-name
    prints 'ay 7 132 71 71 117 101 115 116' call Cec1 Request ayyu 2 0x48 0x46 0x47 5000
}

serves_libcec() {
    mentions 'device: +1' cec-client -l
    mentions 'power status: on' cec-client --single-command --log-level 1 <<<'pow 0'
}

detaches() {
    cec-ctl -d0 --playback
    wait_for_property Cec1 ClaimedAddresses '1 8'
    stop attach KILL || true
    wait_for_property Cec1 ClaimedAddresses 0
    wait_until fails test -e /dev/cec0
    stop bridge
}

scenario() {
    modprobe serport
    modprobe pulse8-cec persistent_config=1
    start_simulator
    start_daemon PhysicalAddress=2.0.0.0 AutoScan=no
    check "inputattach gives /dev/cec0, with the daemon's physical address" attaches
    check "the kernel finds a free logical address" takes_a_free_address
    check "cec-ctl wakes the TV" drives_the_tv
    check "the kernel and the daemon answer each other" talks_with_the_daemon
    check "cec-client -l finds it, and cec-client uses it unasked" serves_libcec
    check "killing inputattach frees the address" detaches
    check "the daemon exits with 0" stop_daemon
}

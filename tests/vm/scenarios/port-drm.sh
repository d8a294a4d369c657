# shellcheck shell=bash
# The physical address comes from a real DRM connector, and follows the kernel's uevents.
# QEMU has no HDMI output, so its virtual connector is given the simulated TV's EDID.
on_request
own_boot

connector=/sys/class/drm/card0-Virtual-1

save_edids() {
    local input
    start_daemon DdcBus=/dev/i2c-2
    for input in 2.0.0.0 3.1.0.0; do
        sim "cable.input=$input"
        wait_until call Port1 ReadEdid >/dev/null
        # shellcheck disable=SC2046 # one word for each byte
        printf '%b' "$(printf '\\x%02x' $(call Port1 ReadEdid | cut -d ' ' -f 3-))" >"$input.bin"
    done
    stop_daemon
}

# Does what the graphics driver and a compositor do when a display is plugged in or removed.
plug() {
    cat "$1.bin" >/sys/kernel/debug/dri/0/Virtual-1/edid_override
    echo detect >"$connector/status"
    echo change >/sys/class/drm/card0/uevent
}

finds_a_late_driver() {
    start_daemon PhysicalAddress=auto Connector=Virtual-1
    wait_until mentions 'load the display driver' property Port1 Problem
    modprobe bochs
    wait_for_property Port1 Connector '"card0-Virtual-1"'
    wait_until mentions 'no physical address' property Port1 Problem
}

follows_events() {
    plug 2.0.0.0
    wait_for_property Cec1 PhysicalAddress $((0x2000))
    echo off >"$connector/status"
    echo change >/sys/class/drm/card0/uevent
    wait_for_property Port1 Connected false
    # The daemon does not poll while nothing is connected, so this passes only if the uevent
    # arrives.
    plug 3.1.0.0
    wait_until mentions '4f:84:31:00:04 ok' sim wire.log
}

scenario() {
    mountpoint -q /sys/kernel/debug || mount -t debugfs none /sys/kernel/debug
    start_simulator
    save_edids
    check "a connector that comes after the daemon is found" finds_a_late_driver
    check "uevents bring hot plug and new addresses" follows_events
    check "the daemon exits with 0" stop_daemon
}

# shellcheck shell=bash
# The daemon runs the HDMI port through the kernel's GPIO lines and DDC bus.
roots host debian13
on_request debian13
packages gpiod

pins_are() {
    prints "$1" sim port.pins
}

comes_up() {
    start_daemon PhysicalAddress=auto DdcBus=/dev/i2c-2 HotplugLine=HDMI_HPD \
        CtHpdLine=HDMI_CT_HPD LsOeLine=HDMI_LS_OE BufferEnableLine=HDMI_EN
    wait_for_property Cec1 PhysicalAddress $((0x3100))
    pins_are "CT_HPD=1 LS_OE=1 EN=1"
    mentions 'HDMI_LS_OE.*tdad' gpioinfo
    mentions '^30 write 01 write 80 read 02:03' sim ddc-bus.log
}

follows_the_cable() {
    sim cable.plugged=no
    wait_for_property Port1 Connected false
    sim cable.input=2.0.0.0 cable.plugged=yes
    wait_until mentions '4f:84:20:00:04 ok' sim wire.log
    prints 0 sim tv.wakes
}

switches() {
    call Port1 SetPower s hotplug
    pins_are "CT_HPD=1 LS_OE=0 EN=0"
    call Port1 SetPower s off
    pins_are "CT_HPD=0 LS_OE=0 EN=0"
    wait_for_property Port1 Connected false
    call Port1 SetPower s on
    wait_for_property Port1 Connected true
    tv_answers
}

restarts() {
    sim port.keeps-levels=yes
    stop_daemon
    pins_are "CT_HPD=1 LS_OE=1 EN=1"
    sim port.keeps-levels=no
    start_daemon PhysicalAddress=auto DdcBus=/dev/i2c-2 HotplugLine=HDMI_HPD \
        CtHpdLine=HDMI_CT_HPD LsOeLine=HDMI_LS_OE
    wait_for_property Cec1 PhysicalAddress $((0x2000))
    pins_are "CT_HPD=1 LS_OE=1 EN=1"
}

copes_with_smbus() {
    set_adapter smbus ddc
    mentions 'truncated after 256 bytes' call Port1 ReadEdid
    sim tv.edid=two-blocks cable.input=4.0.0.0
    wait_for_property Cec1 PhysicalAddress $((0x4000))
}

scenario() {
    start_simulator tv.edid=four-blocks cable.input=3.1.0.0 port.shifter=two-gpio
    check "the pins rise, and the address comes from behind the segment pointer" comes_up
    check "another input gives another address, and the TV sleeps on" follows_the_cable
    check "the power goes down and up in order" switches
    check "stopping leaves the pins high, and a restart finds the address" restarts
    check "an SMBus-only controller reads two blocks, and says why not four" copes_with_smbus
    check "the daemon exits with 0" stop_daemon
}

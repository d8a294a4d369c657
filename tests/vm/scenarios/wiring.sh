# shellcheck shell=bash
# The daemon works with every kind of I2C adapter and GPIO line, or says what to change.
roots host debian13
on_request debian13
packages gpiod
time_limit 240

# works_with [KEY=VALUE...]
works_with() {
    start_daemon "$@"
    wait_for_property Cec1 LogicalAddresses "1 4"
    tv_answers
    mentions 'CEC_INT.*"tdad INT"' gpioinfo
    stop_daemon
}

# complains PATTERN [KEY=VALUE...]
complains() {
    launch_daemon "${@:2}"
    wait_until logged daemon "$1"
    stop_daemon
}

line_is_busy() {
    local holder=(gpiomon gpiochip0 7)
    [ "$RIG_ROOT" = host ] || holder=(gpiomon --chip gpiochip0 7)
    start holder "${holder[@]}"
    wait_until mentions 'SPARE.*gpiomon' gpioinfo
    complains 'SPARE.*shows who holds it' InterruptLine=SPARE
}

# survives_int inverted|high|low
survives_int() {
    sim "int.wiring=$1"
    start_daemon
    wait_until tv_answers
    stop_daemon
}

check_buses() {
    set_adapter smbus
    check "an SMBus-only adapter will do" works_with
    set_adapter basic
    check "an adapter without I2C-block transfers is named" complains 'i2c-1 cannot do I2C-block'
    set_adapter i2c
    check "a missing bus is named" complains 'cannot open /dev/i2c-9.*i2c-dev' Bus=/dev/i2c-9
    check "a file that is no bus is named" complains '/dev/null is not an I2C bus' Bus=/dev/null
    sim chip.address=0x36
    check "a chip at another address works" works_with Address=0x36
    check "a wrong address is named" complains 'nothing answers at 0x34 on /dev/i2c-1'
    sim chip.address=0x34
}

check_lines() {
    ln -s /dev/gpiochip0 /dev/cec-gpio
    check "a GPIO chip by number" works_with InterruptLine=0:0
    check "a GPIO chip by a link to it" works_with InterruptLine=/dev/cec-gpio:0
    # Give the link a gpiochip name, as a udev rule for an old device name would.
    mv /dev/cec-gpio /dev/gpiochip4
    check "a line's name, where its chip has two paths" works_with InterruptLine=CEC_INT
    rm /dev/gpiochip4
    check "an unknown line is named" complains 'NOWHERE: there is no such line' InterruptLine=NOWHERE
    check "an offset past the chip's end is named" \
        complains 'gpiochip0:17: the chip has only 11 lines' InterruptLine=gpiochip0:17
    check "a missing GPIO chip is named" complains 'gpiochip7:0: there is no such chip' InterruptLine=gpiochip7:0
    check "a file that is no GPIO chip is named" \
        complains '/dev/null:0: that is not a GPIO chip' InterruptLine=/dev/null:0
    check "a name that two lines share is refused" complains '2 GPIO lines match NC' InterruptLine=NC
    check "a line that cannot interrupt is named" \
        complains 'PLAIN.*choose a line that can raise interrupts' InterruptLine=PLAIN
    check "a line in use is named" line_is_busy
}

scenario() {
    start_simulator --model tda9950
    check_buses
    check_lines
    for wiring in high low inverted; do
        check "messages get through while INT is wired $wiring" survives_int $wiring
    done
}

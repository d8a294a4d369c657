# shellcheck shell=bash
# The daemon copes with a second daemon, a kernel driver, and hardware that comes and goes.
roots host debian13
on_request debian13
packages gpiod
time_limit 240

is_unreachable() {
    wait_for_property Device1 State '"unreachable"'
    wait_until mentions "$1" property Device1 Problem
}

works() {
    wait_for_property Device1 State '"ready"'
    wait_for_property Cec1 LogicalAddresses "1 4"
    tv_answers
}

# The second daemon has no INT line to conflict on, so only the lock on the I2C address stops it.
a_second_daemon_is_refused() {
    start_daemon
    works
    DAEMON=second launch_daemon InterruptLine=
    DAEMON=second is_unreachable 'another tdad owns the chip at 0x34 on /dev/i2c-1'
    works
}

the_second_daemon_takes_over() {
    stop daemon KILL || true
    DAEMON=second works
    DAEMON=second stop_daemon
}

a_kernel_driver_is_left_alone() {
    attach_driver box
    sim clear=logs
    launch_daemon
    is_unreachable 'kernel driver.*holds 0x34 on /dev/i2c-1'
    prints 0 sim box-bus.transfers
}

the_chip_is_taken_once_the_driver_leaves() {
    detach_driver box
    works
}

a_chip_vanishes_and_returns() {
    sim chip.power=off
    is_unreachable 'nothing answers at 0x34 on /dev/i2c-1'
    fails call Cec1 Transmit ay 2 0x40 0x04
    sim chip.power=mains
    works
}

# Linux cannot remove an adapter, such as a USB one that was pulled, until it has been closed.
an_adapter_vanishes_and_returns() {
    start removal remove_part box
    finish removal
    is_unreachable 'cannot open /dev/i2c-1'
    restore_part box
    works
}

a_gpio_chip_comes_late() {
    stop_daemon
    remove_part gpio
    launch_daemon
    wait_until logged daemon 'GPIO line CEC_INT'
    works
    restore_part gpio
    wait_until mentions 'CEC_INT.*"tdad INT"' gpioinfo
    works
    stop_daemon
}

scenario() {
    start_simulator --model tda9950
    start_kernel_tv
    check "a second daemon on the chip is refused" a_second_daemon_is_refused
    check "it takes over when the first is killed" the_second_daemon_takes_over
    check "an address that a kernel driver holds is reported, not forced" a_kernel_driver_is_left_alone
    check "the chip is taken once the driver leaves" the_chip_is_taken_once_the_driver_leaves
    check "a chip that vanishes is picked up when it returns" a_chip_vanishes_and_returns
    check "an I2C adapter that vanishes is picked up when it returns" an_adapter_vanishes_and_returns

    # Removing the GPIO chip would also take the interrupt from the TV's driver, so use the
    # simulated TV.
    stop_kernel_tv
    sim tv.present=yes
    check "the daemon polls until its GPIO chip appears" a_gpio_chip_comes_late
}

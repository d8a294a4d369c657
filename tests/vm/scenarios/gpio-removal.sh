# shellcheck shell=bash
# The GPIO chip is removed while the daemon holds its INT line.
roots host debian13
# Linux 6.1 never frees a GPIO chip that is removed while a line is in use, and crashes if another
# is added. So this scenario runs only on request.
on_request
own_boot

the_daemon_carries_on() {
    wait_for_property Cec1 LogicalAddresses "1 4"
    mentions gpiochip0 ls -l "/proc/$(pid_of daemon)/fd"
    remove_part gpio
    wait_until logged daemon 'GPIO line CEC_INT.*polling'
    tv_answers
    fails mentions gpio ls -l "/proc/$(pid_of daemon)/fd"
    stop_daemon
}

scenario() {
    start_simulator --model tda9950
    start_daemon
    check "the daemon lets go of the line, and polls" the_daemon_carries_on
    # Discard the kernel's expected warning about the removal.
    dmesg --clear
}

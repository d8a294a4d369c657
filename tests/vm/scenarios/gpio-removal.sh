# shellcheck shell=bash
# The GPIO chip is removed while the daemon holds its INT line.
roots host debian13
# Linux 6.1 never frees a chip that went with a line in use, and crashes if another is added.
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
    # The kernel has warned of the removal itself.
    dmesg --clear
}

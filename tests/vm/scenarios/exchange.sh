# shellcheck shell=bash
# The daemon on /dev/i2c-1 and /dev/gpiochip0 exchanges messages with cec-ctl on Linux's driver.
roots host debian13
packages gpiod
time_limit 240

uses_the_roots_libgpiod() {
    local wanted=libgpiod.so.2 # of libgpiod 1.6
    [ "$RIG_ROOT" = host ] || wanted=libgpiod.so.3
    mentions "$wanted " ldd "$(command -v tdad)"
}

# comes_up MODEL [KEY=VALUE...]
comes_up() {
    start_daemon AutoScan=no "${@:2}"
    prints "\"$1\"" property Device1 Model
    wait_for_property Cec1 LogicalAddresses "1 4"
    mentions /dev/i2c-1 ls -l "/proc/$(pid_of daemon)/fd"
    if grep -q ^InterruptLine daemon.conf; then
        mentions 'CEC_INT.*"tdad INT"' gpioinfo
    else
        fails mentions tdad gpioinfo
    fi
    watch_signals signals
}

# Uses vendor commands of the maximum length, which neither side sends or answers on its own.
reaches_the_tv() {
    start monitor stdbuf -oL cec-ctl --device "$(driver_device tv)" --monitor --show-raw
    wait_until logged monitor 'Initial Event'
    call Cec1 Transmit ay 16 0x4f 0xa0 1 2 3 4 5 6 7 8 9 10 11 12 13 255
    wait_until logged monitor 'Raw: 0x4f 0xa0 0x01 0x02 0x03 0x04 0x05 0x06 0x07 0x08 0x09 0x0a 0x0b 0x0c 0x0d 0xff'
    stop monitor || true
    tv_answers
    mentions 'NotAcknowledged|acknowledge' call Cec1 Transmit ay 2 0x48 0x8f
}

hears_the_tv() {
    tv_ctl --to 15 --custom-command cmd=0xa0,payload=1:2:3:4:5:6:7:8:9:10:11:12:13:254
    wait_until logged signals '"MessageReceived".*\[15,160,1,2,3,4,5,6,7,8,9,10,11,12,13,254\]'
    mentions 'Tx, OK' tv_ctl --verbose --to 4 --custom-command cmd=0x90,payload=0
    wait_until logged signals '"MessageReceived".*\[4,144,0\]'
}

# The daemon's health check may add transfers to a round, so the round with the fewest counts. A
# daemon that needs two transfers for a frame fails in every round.
reads_a_frame_in_one_transfer() {
    local round
    for round in {1..5}; do
        sim clear=logs
        tv_ctl --to 15 --custom-command "cmd=0xa0,payload=1:2:3:$round"
        wait_until logged signals "\[15,160,1,2,3,$round\]"
        prints $'1\n22' sim box-bus.transfers box-bus.bytes && return
    done
    sim box-bus.log
    return 1
}

ends_cleanly() {
    fails logged signals ChipError
    fails logged daemon 'WARNING|CRITICAL'
    stop signals || true
    stop_daemon
    fails mentions tdad gpioinfo
}

# try MODEL low|high LINE: runs the checks for one chip, INT polarity and INT line (or "none").
try() {
    local what="$1, INT active $2 on $3" options=(--model "${1,,}")
    [ "$3" != none ] || what="$1, no INT line"
    [ "$2" = low ] || options+=(--int-high)
    start_simulator "${options[@]}"
    start_kernel_tv
    check "$what: the daemon finds the chip and an address" \
        comes_up "$1" InterruptActive="$2" InterruptLine="${3#none}"
    check "$what: its messages reach the TV" reaches_the_tv
    check "$what: the TV's messages reach a client" hears_the_tv
    [ "$3" = none ] || check "$what: a frame costs one I2C transfer" reads_a_frame_in_one_transfer
    check "$what: it saw no fault, and exits with 0" ends_cleanly
    stop_kernel_tv
    stop_simulator
}

scenario() {
    check "the daemon is built for this root's libgpiod" uses_the_roots_libgpiod
    try TDA9950 low gpiochip0:0
    try TDA9950 high CEC_INT
    try TDA9951 low CEC_INT
    try TDA9951 high tdad-rig:0
    try TDA9950 low none
    try TDA9951 low none
}

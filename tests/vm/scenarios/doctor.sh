# shellcheck shell=bash
# `tdactl doctor` names the cause of each simulated set-up mistake, and changes nothing.
on_request
packages gpiod
programs tdactl
time_limit 300

as_user=()

# A probe starts by reading CSR three times over, which the daemon never does.
probe_start='write 00 read ..:..:..'

# finds STATUS PATTERN [OPTION...]: checks the doctor's exit status, and its output joined into one
# line.
finds() {
    local status=0 output
    output=$("${as_user[@]}" tdactl --socket "$(daemon_socket)" doctor "${@:3}" 2>&1) || status=$?
    echo "$output"
    [ $status = "$1" ]
    grep -qE -- "$2" <<<"${output//$'\n'/ }"
}

# blames PATTERN [KEY=VALUE...]: with that configuration, the doctor reports exactly one problem.
blames() {
    print_config "${@:2}" >doctor.conf
    finds 12 "problem +$1.*found 1 problem\$" --config doctor.conf
}

# approves PATTERN [KEY=VALUE...]: with that configuration, the doctor finds no problem.
approves() {
    print_config "${@:2}" >doctor.conf
    finds 0 "$1.*No problems found\\.\$" --config doctor.conf
}

# staged 'SETTING...' 'SETTING...' WHAT COMMAND...: applies the first simulator settings, runs a
# check, and then applies the second.
staged() {
    local before after
    read -ra before <<<"$1"
    read -ra after <<<"$2"
    sim "${before[@]}"
    check "${@:3}"
    sim "${after[@]}"
}

forbids_nobody() {
    as_user=(setpriv --reuid 65534 --regid 65534 --clear-groups)
    "$@"
}

line_is_taken() {
    start holder gpiomon --num-events=1000 gpiochip0 7
    wait_until mentions gpiomon gpioinfo
    blames 'interrupt .*in use.*-> .*who holds it' InterruptLine=SPARE
    stop holder || true
}

check_buses() {
    check "a bus that does not exist" blames 'bus .*i2c-7 does not exist.*-> .*/dev/i2c-1' Bus=7
    check "the wrong bus" blames 'address .*nothing answers.*-> .*right bus' Bus=2
    check "a file that is no bus" blames 'adapter .*not an I2C bus' Bus=/dev/gpiochip0
    check "no access to the bus" forbids_nobody blames 'access .*nobody may not open.*-> .*udev'
    chmod 666 /dev/i2c-1
    check "no access to the GPIO chip" forbids_nobody blames 'interrupt .*denied.*-> .*access'
    chmod 600 /dev/i2c-1
    set_adapter basic
    check "a controller without block transfers" blames 'adapter .*I2C-block.*-> use another bus'
    set_adapter smbus
    check "an SMBus-only controller is accepted" approves 'ok +adapter'
    set_adapter i2c
    remove_part box
    remove_part ddc
    remove_part tv
    check "no bus at all" blames 'bus .*-> .*modprobe i2c-dev'
    restore_part box
    restore_part ddc
    restore_part tv
    staged fault.i2c-timeout=yes fault.i2c-timeout=no "a bus that is held low" \
        blames 'bus .*timed out.*-> .*pull-up'
}

unbinding_as_told_helps() {
    local remedy
    remedy=$(blames 'driver .*tda9950 holds 0x34' | grep -o "echo [^']*")
    sh -c "$remedy"
    approves 'no kernel driver'
}

examines_a_kernel_adapter() {
    local keys=(Bus= InterruptLine= PhysicalAddress=)
    blames 'adapter .*/dev/cec9' "${keys[@]}" Adapter=/dev/cec9
    keys+=("Adapter=$(driver_device box)")
    print_config "${keys[@]}" >doctor.conf
    finds 0 'is free.*warning +cec +the kernel has no physical address' --config doctor.conf
    set_driver_address box 1.0.0.0
    approves 'is free, and its driver is.*note +line .*not examined' "${keys[@]}"
    cec-ctl --device "$(driver_device box)" --playback >/dev/null
    approves 'ok +line .*acknowledge: 0, 5' "${keys[@]}"
    start_daemon "${keys[@]}"
    finds 0 'as the running daemon.*has /dev/cec. open.*ok +tv' --config doctor.conf
    sim fault.wire-low=yes
    finds 12 'problem +line .*held low'
    sim fault.wire-low=no tv.present=no amp.present=no
    finds 12 'problem +line +no device acknowledges'
    sim tv.present=yes amp.present=yes
    prints standby sim tv.power
    stop_daemon
}

check_addresses() {
    staged chip.address=0x36 chip.address=0x34 "the wrong address" \
        blames 'address .*at 0x34.*-> set Address=0x36'
    staged chip.address=0x37 chip.address=0x34 "with only a bus, the address is found" \
        finds 0 'answers at 0x37.*TDA9950' --bus 1
    staged chip.present=no chip.present=yes "no chip" blames 'address .*nothing answers.*-> .*supply'
    check "the wrong model" blames 'model .*TDA9950, but.*-> set Model=auto' Model=tda9951
    attach_driver box
    check "a device on the kernel's driver" examines_a_kernel_adapter
    check "a kernel driver in the way, and the remedy works" unbinding_as_told_helps
    detach_driver box
}

check_lines() {
    local level
    check "the wrong polarity" blames 'interrupt .*-> set InterruptActive=low' InterruptActive=high
    staged int.wiring=inverted int.wiring=straight "an inverter before a TDA9950" \
        blames 'interrupt .*-> set InterruptActive=high'
    for level in high low; do
        staged int.wiring=$level int.wiring=straight "INT not wired, with the line $level" \
            blames "interrupt +CEC_INT stays $level.*not wired"
    done
    check "the wrong line" blames 'interrupt +SPARE stays high.*not wired' InterruptLine=SPARE
    check "no such line" blames 'interrupt .*no such line.*-> .*gpioinfo' InterruptLine=CEC_IRQ
    check "an offset past the last" blames 'interrupt .*-> .*gpioinfo' InterruptLine=gpiochip0:99
    check "a line without interrupts" blames 'interrupt .*-> .*raise interrupts' InterruptLine=PLAIN
    check "a line that another program holds" line_is_taken
    check "no line named" approves 'note +interrupt .*polls' InterruptLine=
    remove_part gpio
    check "no GPIO chip" blames 'interrupt .*gpiochip0:0.*-> ' InterruptLine=gpiochip0:0
    restore_part gpio
}

# The doctor's only write to the chip must be the request for the time.
changes_nothing() {
    local before
    before=$(sim chip.registers chip.standby)
    sim clear=logs
    approves 'TDA9951.*INT reaches.*in Standby.*CEC_SBY is high' StandbyLine=CEC_SBY
    mentions "$probe_start" sim box-bus.log
    prints "$before" sim chip.registers chip.standby
    prints "34 write 07:0a:04:00" cut -c 1-20 <(sim box-bus.log | grep 'write ..:')
}

leaves_the_daemon_alone() {
    start_daemon
    wait_for_property Cec1 LogicalAddresses "1 4"
    sim clear=logs
    finds 0 'as the running daemon.*0x34 on /dev/i2c-1.*TDA9951'
    finds 0 'as the running daemon' --bus 1
    DAEMON=another finds 12 'problem +daemon .*left alone' --bus 1
    forbids_nobody finds 12 'problem +access .*may not talk to tdad.*-> .*usermod'
    fails mentions "$probe_start" sim box-bus.log
    tv_answers
    stop_daemon
}

# daemon_blames PATTERN: with the daemon running, the doctor reports a problem that matches.
daemon_blames() {
    launch_daemon
    wait_until mentions "problem +$1" ctl doctor
    stop_daemon
}

scenario() {
    chmod a+rx "$RIG_DIR"

    start_simulator --model tda9950
    check "a correctly wired TDA9950 passes" approves 'TDA9950.*INT reaches CEC_INT and is active low'
    check_buses
    check_addresses
    check_lines
    staged chip.address=0x35 chip.address=0x34 "through the daemon: the wrong address" \
        daemon_blames 'chip .*0x35 does'
    staged int.wiring=high int.wiring=straight "through the daemon: INT not wired" \
        daemon_blames 'interrupt '
    staged fault.wire-low=yes fault.wire-low=no "through the daemon: the CEC line held low" \
        daemon_blames 'line .*held low'
    staged tv.silent=yes tv.silent=no "through the daemon: a silent TV" \
        daemon_blames 'tv .*answers none'
    stop_simulator

    start_simulator chip.standby=yes
    check "a TDA9951 passes, and is left as it was" changes_nothing
    staged int.wiring=inverted int.wiring=straight "an inverter before a TDA9951" \
        blames 'interrupt .*inverted.*-> remove the inverter'
    check "SBY on the wrong line" blames 'standby .*not wired straight' StandbyLine=gpiochip0:9
    check "a running daemon is asked, and its chip is not touched" leaves_the_daemon_alone
    stop_simulator
}

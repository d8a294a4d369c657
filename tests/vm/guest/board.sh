# shellcheck shell=bash
# Controls the guest's board: the simulator behind the test kernel module, and Linux's tda9950
# driver.

sim() {
    tdad-sim --control "$RIG_DIR/simulator.socket" "$@"
}

# systemd spares a process outside its control groups whose name starts with @, even at shutdown.
# It needs a session of its own too, as `timeout` passes SIGTERM on to its whole process group.
serve_board() {
    local detach=()
    if [ "$RIG_ROOT" = systemd ]; then
        echo $BASHPID >/sys/fs/cgroup/cgroup.procs
        detach=(setsid)
    fi
    exec "${detach[@]}" bash -c 'exec -a @tdad-sim tdad-sim "$@"' - \
        --serve --control "$RIG_DIR/simulator.socket" "$@"
}

# start_simulator [OPTION...] [NAME=VALUE...]
start_simulator() {
    start simulator serve_board "$@"
    wait_until logged simulator '^ready$'
}

# Also reports whether the simulator counted a violation, so that no scenario can overlook one.
stop_simulator() {
    check "the simulator saw no violation" prints "" sim violations
    sim box-bus.log >>"$RIG_DIR/i2c.log"
    sim wire.log >>"$RIG_DIR/wire.log"
    stop simulator
}

bus_number() {
    case $1 in
    box) echo 1 ;;
    ddc) echo 2 ;;
    tv) echo 3 ;;
    *) echo "no bus is called '$1'; use box, ddc or tv" >&2 && return 1 ;;
    esac
}

# attach_driver box|tv [ADDRESS]: binds Linux's driver to that chip, which creates a /dev/cecN.
attach_driver() {
    local line=0
    [ "$1" != tv ] || line=6
    # The driver reads one frame for each edge.
    [ "$1" != box ] || sim chip.interrupt-pulses=yes
    echo "$(bus_number "$1") ${2:-0x34} $line" >/sys/class/misc/tdad-rig/attach
}

# attach_one_address_driver box|tv [ADDRESS]: the same, but the adapter holds one logical address,
# as a Raspberry Pi's does.
attach_one_address_driver() {
    local status=0
    echo 1 >/sys/module/tda9950/parameters/addresses
    attach_driver "$@" || status=$?
    echo 4 >/sys/module/tda9950/parameters/addresses
    return $status
}

detach_driver() {
    bus_number "$1" >/sys/class/misc/tdad-rig/detach
}

# set_driver_address box|tv A.B.C.D
set_driver_address() {
    echo "$(bus_number "$1") $2" >/sys/class/misc/tdad-rig/physical_address
}

# driver_device box|tv: prints its /dev/cecN.
driver_device() {
    local found=(/sys/bus/i2c/devices/"$(bus_number "$1")"-*/cec[0-9]*)
    [ -e "${found[0]}" ] && echo "/dev/${found[0]##*/}"
}

# start_kernel_tv [CEC-CTL-OPTION...]: replaces the simulated TV and amplifier by a second chip, on
# which Linux's driver acts as the TV.
start_kernel_tv() {
    sim tv.present=no amp.present=no
    attach_driver tv
    set_driver_address tv 0.0.0.0
    tv_ctl --tv "$@" >/dev/null
}

stop_kernel_tv() {
    tv_ctl --clear >/dev/null
    detach_driver tv
}

tv_ctl() {
    cec-ctl --device "$(driver_device tv)" --skip-info "$@"
}

# switch_part bind|unbind gpio|box|ddc|tv
switch_part() {
    if [ "$2" = gpio ]; then
        echo tdad-rig-gpio >"/sys/bus/platform/drivers/tdad-rig-gpio/$1"
    else
        echo "tdad-rig-i2c.$(bus_number "$2")" >"/sys/bus/platform/drivers/tdad-rig-i2c/$1"
    fi
}

remove_part() {
    switch_part unbind "$1"
}

restore_part() {
    switch_part bind "$1"
}

# set_adapter i2c|smbus|basic [BUS]: sets which transfers the adapter supports. No process may have
# the bus open.
set_adapter() {
    remove_part "${2:-box}"
    echo "$1" >/sys/module/tdad_rig/parameters/adapter
    restore_part "${2:-box}"
    echo i2c >/sys/module/tdad_rig/parameters/adapter
}

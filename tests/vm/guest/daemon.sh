# shellcheck shell=bash
# Runs the daemon on a private bus. $DAEMON selects the instance on which these functions act.

DAEMON=daemon

daemon_socket() {
    echo "$RIG_DIR/$DAEMON.socket"
}

bus_address() {
    echo "unix:path=$RIG_DIR/$DAEMON.bus"
}

start_bus() {
    start "$DAEMON-bus" dbus-daemon --session --nofork --print-address --address "$(bus_address)"
    wait_until logged "$DAEMON-bus" '^unix:'
}

# print_config [KEY=VALUE...]: a configuration for the board. KEY= leaves that key out.
print_config() {
    local setting
    echo "[Device hdmi0]"
    for setting in Bus=/dev/i2c-1 InterruptLine=CEC_INT PhysicalAddress=1.0.0.0; do
        [[ " $*" == *" ${setting%%=*}="* ]] || echo "$setting"
    done
    for setting in "$@"; do
        [ -z "${setting#*=}" ] || echo "$setting"
    done
}

# launch_daemon [KEY=VALUE...]: returns once the daemon is on the bus, whatever its state.
launch_daemon() {
    [ -e "$RIG_DIR/$DAEMON-bus.pid" ] || start_bus
    print_config "$@" >"$RIG_DIR/$DAEMON.conf"
    start "$DAEMON" env DBUS_SESSION_BUS_ADDRESS="$(bus_address)" tdad --session \
        --config "$RIG_DIR/$DAEMON.conf" --socket "$(daemon_socket)" --state-dir "$RIG_DIR/$DAEMON.state"
    wait_until property Device1 State >/dev/null
}

# start_daemon [KEY=VALUE...]: returns once the device is ready.
start_daemon() {
    launch_daemon "$@"
    wait_for_property Device1 State '"ready"'
}

# Fails unless the daemon exits with 0.
stop_daemon() {
    stop "$DAEMON"
}

# call INTERFACE METHOD [SIGNATURE ARGUMENT...]
call() {
    busctl --address "$(bus_address)" -- call org.tdad /org/tdad/hdmi0 "org.tdad.$1" "${@:2}"
}

# property INTERFACE NAME: the value as busctl prints it, without the type.
property() {
    local value
    value=$(busctl --address "$(bus_address)" get-property org.tdad /org/tdad/hdmi0 "org.tdad.$1" "$2") &&
        echo "${value#* }"
}

# wait_for_property INTERFACE NAME VALUE
wait_for_property() {
    wait_until prints "$3" property "$1" "$2"
}

# The daemon asks from address 4 for the TV's physical address, and gets it.
tv_answers() {
    prints "ay 5 15 132 0 0 0" call Cec1 Request ayyu 2 0x40 0x83 0x84 5000
}

# watch_signals NAME: the daemon's signals go to NAME.log, one JSON object a line.
watch_signals() {
    start "$1" busctl --address "$(bus_address)" --json=short monitor --match type=signal
    wait_until logged "$DAEMON-bus" "pid=$(pid_of "$1") .*became a monitor"
}

ctl() {
    tdactl --socket "$(daemon_socket)" "$@"
}

# shellcheck shell=bash
# Runs a private broker on loopback, simulated boxes and their bridges, for tools/demo-mqtt and
# tests/mqtt/node-red. Source it at the top of the checkout. Everything is stopped on exit.

broker_folder=$(tools/need-mosquitto)
tools/build build -Dmqtt=enabled src/tdad tools/tdactl/tdactl tools/mqtt/tdad-mqtt >&2
export PATH=$PWD/build/src:$PWD/build/tools/tdactl:$PWD/build/tools/mqtt:$broker_folder:$PATH
export DBUS_SESSION_BUS_ADDRESS=unix:path=/nonexistent

scratch=$(mktemp -d)

clean_up() {
    local status=$?
    # shellcheck disable=SC2046 # one word for each process
    kill $(jobs -p) 2>/dev/null || true
    wait
    [ $status = 0 ] || tail -n 20 "$scratch"/*.log >&2
    rm -rf "$scratch"
}
trap clean_up EXIT

free_port() {
    python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])'
}

await() {
    local deadline=$((SECONDS + 60))
    until "$@" >/dev/null 2>&1; do
        if [ $SECONDS -ge $deadline ]; then
            echo "gave up waiting for: $*" >&2
            return 1
        fi
        sleep 0.05
    done
}

# has_state TOPIC PAYLOAD
has_state() {
    [ "$(mosquitto_sub -t "$1" -C 1 -W 5)" = "$2" ]
}

# Sets $port, and makes mosquitto_pub and mosquitto_sub use it by default.
start_broker() {
    port=$(free_port)
    printf 'user %s\nlistener %s 127.0.0.1\nallow_anonymous true\n' "$(id -un)" "$port" \
        >"$scratch/mosquitto.conf"
    mosquitto -v -c "$scratch/mosquitto.conf" 2>"$scratch/mosquitto.log" &
    export XDG_CONFIG_HOME=$scratch
    printf -- '-h 127.0.0.1\n-p %s\n' "$port" |
        tee "$scratch"/mosquitto_{pub,sub} >"$scratch/mosquitto_rr"
    await mosquitto_pub -t ready -n
}

# start_box NAME [SETTING...]: the daemon's socket is $scratch/NAME.socket.
start_box() {
    tdad --simulate --session --socket "$scratch/$1.socket" 2>"$scratch/$1-tdad.log" &
    printf '%s\n' '[MQTT]' "Broker=127.0.0.1:$port" "Name=$1" "${@:2}" >"$scratch/$1.conf"
    tdad-mqtt --config "$scratch/$1.conf" --socket "$scratch/$1.socket" 2>"$scratch/$1-mqtt.log" &
    await has_state "tdad/$1/hdmi0/tv/power" OFF
}

# shellcheck shell=bash
# For the scripts that test tdad-run: a scratch folder, and simulated daemons that end with the script.

# use_build FOLDER: puts that build's programs on PATH, and changes to an empty folder.
use_build() {
    export PATH=$1/src:$1/tools/tdactl:$1/tools/run:$PATH
    export DBUS_SYSTEM_BUS_ADDRESS=unix:path=/nonexistent
    scratch=$(mktemp -d)
    daemons=()
    trap 'kill "${daemons[@]}" || true; wait "${daemons[@]}" || true; rm -rf "$scratch"' EXIT
    cd "$scratch" || exit
}

# start_daemon NAME SIMULATOR-SETTINGS: sets TDAD_SOCKET to the new daemon's socket.
start_daemon() {
    export TDAD_SOCKET=$scratch/$1.socket
    printf '%s\n' '[Device hdmi0]' Bus=/simulated InterruptLine=INT PhysicalAddress=1.0.0.0 \
        AutoScan=no "Simulate=$2" >"$1.conf"
    tdad --simulate=tda9950 --config "$1.conf" --socket "$TDAD_SOCKET" &>"$1.log" &
    daemons+=($!)
    tdactl wait State=ready --startup --timeout 60s >/dev/null
    tdactl poll tv >/dev/null
}

# shellcheck shell=bash
# Several programs work at once on an adapter with one logical address, as a Raspberry Pi has.
# With the default configuration, a long-running cec-client, two scripts and tdactl all run while
# cec-compliance tests the box.
on_request
own_boot
packages cec-utils
programs tdad-run tdactl
time_limit 500

# cec-client ends when its input does, so that is a pipe which stays open.
run_player() {
    mkfifo commands
    exec tdad-run cec-client --type p --osd-name Player <>commands
}

# Linux's CEC core answers these three questions for the TV, whatever cec-compliance is doing.
ask_with_libcec() {
    mentions 'vendor id: 000c03' tdad-run cec-client -s -d 1 <<<'ven 0'
}

ask_with_cec_ctl() {
    mentions 'name: TV' tdad-run cec-ctl --skip-info --to 0 --give-osd-name
}

ask_with_tdactl() {
    mentions 'CEC Version' tdactl send 40:9f --wait
}

# repeat SECONDS COMMAND...: logs a line for each run, until the file `finished` exists.
repeat() {
    until [ -e finished ]; do
        if "${@:2}"; then echo answered; else echo failed; fi
        sleep "$1"
    done
}

always_answered() {
    finish "$1"
    note "$1: $(grep -c answered "$RIG_DIR/$1.log") runs"
    [ "$(grep -c answered "$RIG_DIR/$1.log")" -ge 3 ]
    fails logged "$1" failed
}

# key_reaches_player NAME
key_reaches_player() {
    local before
    before=$(grep -c "key released: $1" "$RIG_DIR/player.log" || true)
    tv_ctl --to 4 --user-control-pressed ui-cmd="$1" --user-control-released
    wait_until prints $((before + 1)) grep -c "key released: $1" "$RIG_DIR/player.log"
}

tv_sees_one_device() {
    tv_ctl --show-topology >topology
    prints 1 grep -c 'System Information' topology
    mentions "OSD Name +: 'Media Box'" cat topology
}

scenario() {
    # shellcheck source=tests/vm/guest/compliance.sh
    . /rig/source/tests/vm/guest/compliance.sh
    start_simulator --model tda9950
    attach_one_address_driver box
    set_driver_address box 1.0.0.0
    start_kernel_tv --cec-version-1.4
    start_daemon Bus= InterruptLine= PhysicalAddress= Adapter="$(driver_device box)"
    wait_for_property Cec1 LogicalAddresses "1 4"
    call Cec1 Scan
    TDAD_SOCKET=$(daemon_socket)
    export TDAD_SOCKET

    start player run_player
    wait_until logged player 'waiting for input'
    check "the TV's keys reach cec-client" key_reaches_player up
    check "the TV sees one device" tv_sees_one_device

    start libcec repeat 11 ask_with_libcec
    start cec-ctl repeat 5 ask_with_cec_ctl
    start tdactl repeat 7 ask_with_tdactl
    check "cec-compliance runs to its end" run_compliance 4
    note "$(tail -n 1 compliance.log)"
    check "it has no failure and no warning" has_no_failure_or_warning
    touch finished
    check "a cec-client script got every answer" always_answered libcec
    check "a cec-ctl script got every answer" always_answered cec-ctl
    check "tdactl got every answer" always_answered tdactl
    check "the keys still reach the first cec-client" key_reaches_player down
    check "the daemon logged no warning" fails logged daemon 'WARNING|CRITICAL'
}

# shellcheck shell=bash
# The daemon on a kernel CEC adapter: Linux's tda9950 driver on the box's chip.
programs tdactl
packages socat

ON_ADAPTER=(Bus= InterruptLine= PhysicalAddress= Adapter=/dev/cec0 AutoScan=no)

waits_for_the_adapter() {
    wait_for_property Device1 State '"unreachable"'
    mentions 'cannot open /dev/cec0' property Device1 Problem
    attach_driver box
    wait_for_property Device1 State '"ready"'
    prints '"kernel"' property Device1 Model
}

wakes_the_tv_with_no_address() {
    prints 65535 property Cec1 PhysicalAddress
    call Cec1 Transmit ay 2 0xf0 0x04
    wait_until prints on sim tv.power
}

follows_the_kernels_address() {
    set_driver_address box 2.0.0.0
    wait_for_property Cec1 LogicalAddresses "1 4"
    prints 8192 property Cec1 PhysicalAddress
    set_driver_address box 1.0.0.0
    wait_for_property Cec1 PhysicalAddress 4096
    tv_answers
}

carries_messages_and_keys() {
    watch_signals signals
    prints "b true" call Cec1 Poll y 5
    prints "b false" call Cec1 Poll y 8
    ctl input take
    sim press.tv=1
    wait_until logged signals '"cec","KEY_UP","released"'
    sim send=04:46
    wait_until mentions '40:47:4d:65:64:69:61' sim wire.log
}

claim() {
    printf '{"method":"org.tdad.Cec.ClaimAddress","parameters":{"address":%d}}\0' "$1"
}

claim_and_stay() {
    exec socat - "UNIX-CONNECT:$(daemon_socket)" < <(claim "$1" && exec sleep 600)
}

takes_claims() {
    mentions 'one playback address at most' fails call Cec1 ClaimAddress y 8
    mentions 'first free address' fails call Cec1 ClaimAddress y 6
    start claimant claim_and_stay 3
    wait_until logged claimant '{}'
    wait_for_property Cec1 ClaimedAddresses "1 3"
    sim send=03:8f
    wait_until mentions '03:8f ok' sim wire.log
    tv_answers
    stop claimant || true
    wait_for_property Cec1 ClaimedAddresses 0
    wait_until tv_answers
}

keeps_a_second_daemon_out() {
    DAEMON=second launch_daemon "${ON_ADAPTER[@]}"
    DAEMON=second wait_until mentions 'exclusive use' property Device1 Problem
    DAEMON=second stop_daemon
    tv_answers
}

survives_removal() {
    detach_driver box
    wait_for_property Device1 State '"unreachable"'
    fails call Cec1 Transmit ay 2 0xf0 0x04
    attach_driver box
    set_driver_address box 1.0.0.0
    wait_for_property Cec1 LogicalAddresses "1 4"
    tv_answers
}

gives_its_address_up() {
    stop_daemon
    mentions 'Logical Address Mask *: 0x0000' cec-ctl --device /dev/cec0
}

scenario() {
    start_simulator --model tda9950
    launch_daemon "${ON_ADAPTER[@]}"
    check "an adapter that comes late is picked up" waits_for_the_adapter
    check "f0:04 is sent with no physical address" wakes_the_tv_with_no_address
    check "the kernel's physical address is followed" follows_the_kernels_address
    check "polls, actions, keys and replies work" carries_messages_and_keys
    check "claims follow the kernel's rules and end with their client" takes_claims
    check "a second daemon is kept out" keeps_a_second_daemon_out
    check "the adapter may go and return" survives_removal
    check "the daemon gives its address up at exit" gives_its_address_up
    detach_driver box
}
